/** `views://` URLs that lead nowhere. A renderer shows an empty page for one, and tells the app nothing. */
import type { ConsoleMessage, Page, Request } from "playwright-core";
import type { Context } from "../core/context.ts";
import type { Webview } from "../core/scene.ts";
import { onConsole } from "../pages/console.ts";
import { quietly } from "../playwright/quietly.ts";
import { fieldsOf } from "../protocol/webview-event.ts";
import { SetupError } from "../utils/errors.ts";
import { kinder } from "./kinder.ts";
import { isFile, ViewFiles } from "./view-files.ts";

/** Where Chromium and WebKit show that a load has failed. */
const ERROR_PAGE = /^(?:chrome-error:|about:blank$)/;

function advice(missing: string): string {
  return /\.html?\b/.test(missing)
    ? "Check the URL, and build.copy in the app's config."
    : `If a command makes it, name that in the launch option "build", and its output in build.copy of the app's config.`;
}

export function watchViews(context: Context): void {
  const { channel, scene, journal, info, life } = context;
  const files = context.feature(ViewFiles);
  /** Each webview's URLs that are a fault already. One failed load is heard of in several ways. */
  const reported = new WeakMap<Webview, Set<string>>();

  /** The document of each webview on `headless`, which is known before its page is. */
  const committed = new WeakMap<Webview, string>();
  /** Where each webview last set out for. */
  const heading = new WeakMap<Webview, string>();

  /** `failed` is for a URL that the renderer has given up on. Any other is only about to be loaded. */
  function check(webview: Webview, url: string, how: { document?: boolean; failed?: boolean; exact?: boolean }): void {
    if (!isFile(url) || life.ended) return;
    const { missing, refused } = files.look(webview, url, how.exact ?? false) ?? {
      missing: how.failed ? "" : undefined,
    };
    if (refused && info.runtime === "headless") kinder(context, `The real app cannot load ${url}: ${refused}.`);
    // Until it has failed, a route may serve what a page asks for.
    else if (!how.failed && !how.exact) return;
    // The real library has the last word on what it refuses.
    else if (refused && how.failed) report(webview, url, `cannot be loaded: ${refused}.`, how.document);
    else if (missing !== undefined) report(webview, url, `is missing. ${missing}`, how.document, advice(missing));
  }

  function report(webview: Webview, url: string, what: string, isDocument = false, advice = ""): void {
    const known = reported.get(webview) ?? new Set();
    const key = url.replace(/#.*/s, "").toLowerCase();
    // The library may name a missing file before it says that this was the document.
    const role = isDocument ? `document ${key}` : key;
    if (known.has(role)) return;
    reported.set(webview, known.add(key).add(role));
    const message = `The window's document ${url} ${what} ${advice}`.trim();
    if (isDocument && scene.isMain(webview))
      journal.fault(Object.assign(new SetupError(message), { stack: `SetupError: ${message}` }));
    else journal.fault(`The file ${url} ${what}`.trim(), "missing-file");
  }

  const byApp = (id: number, url: string) => {
    const webview = scene.webviews.get(id);
    if (!webview) return;
    // A URL with a fragment that leads to the open document only scrolls it, and no file is asked for.
    const open = [webview.shown?.page.url(), committed.get(webview)];
    if (url.includes("#") && open.some((each) => each?.split("#")[0] === url.split("#")[0])) return;
    check(webview, url, { document: true, exact: true });
  };
  channel.on({
    webviewCreated: ({ id, url }) => byApp(id, url),
    webviewCommand(id, command) {
      if (command[0] === "loadURLInWebView") byApp(id, command[1]);
    },
    // Of all that tell of a load, only this has the URL's fragment.
    webviewEvent(id, event, detail) {
      const webview = scene.webviews.get(id);
      if (!webview) return;
      const isHeadless = info.runtime === "headless";
      if (event === "will-navigate") {
        const { url = "", allowed } = fieldsOf(detail);
        heading.set(webview, url);
        if (isHeadless && allowed && url.includes("#")) check(webview, url, {});
      }
      // WebKitGTK's inspector may not tell of a document that has failed, and the library frees that event's URL early.
      if (files.views && event === "load-failed")
        check(webview, heading.get(webview) ?? "", { failed: true, document: true });
      if (isHeadless && event === "did-commit-navigation") committed.set(webview, detail);
    },
  });

  // Where the files cannot be looked at, a request that CORS has refused must not count.
  const tellsOfFile = (failure: string) => files.views !== undefined || /UNKNOWN_URL_SCHEME|not.found/i.test(failure);

  scene.onShown.push((webview) => {
    const { page } = webview.shown;
    // A first load can fail before the driver has reached the page.
    if (ERROR_PAGE.test(page.url())) check(webview, webview.url, { failed: true, document: true });
    const asked = (request: Request, failure = request.failure()?.errorText) => {
      // The app's navigation rules may have stopped it.
      const stopped = request.isNavigationRequest() && /abort|cancel|blocked/i.test(failure ?? "");
      const failed = failure !== undefined && !stopped && tellsOfFile(failure);
      check(webview, request.url(), { failed, document: isDocumentOf(page, request) });
    };
    // A page that had loaded before the driver reached it still has its console.
    const printed = (message: ConsoleMessage) => {
      if (message.text().startsWith("Failed to load resource") && tellsOfFile(message.text()))
        check(webview, message.location().url, { failed: true });
    };
    // Of a request that failed before anyone listened, Playwright tells only that it has no response.
    const askedEarlier = async (request: Request) => {
      asked(request);
      if (!isFile(request.url()) || request.isNavigationRequest()) return;
      if ((await quietly(request, () => request.response()).catch(() => {})) === null) asked(request, "");
    };
    page.on("request", asked).on("requestfailed", asked);
    onConsole(page, printed);
    quietly(page, () => page.requests()).then(
      (requests) => requests.forEach(askedEarlier),
      () => {},
    );
  });
}

function isDocumentOf(page: Page, request: Request): boolean {
  return request.isNavigationRequest() && !request.serviceWorker() && request.frame() === page.mainFrame();
}
