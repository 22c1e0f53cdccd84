/** `views://` URLs that lead nowhere. A renderer shows an empty page for one, and tells the app nothing. */
import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import type { ConsoleMessage, Page, Request } from "playwright-core";
import type { Context } from "../core/context.ts";
import type { Webview } from "../core/scene.ts";
import { onConsole } from "../pages/console.ts";
import { quietly } from "../playwright/quietly.ts";
import { SetupError } from "../utils/errors.ts";
import { isOnCef } from "./differences.ts";
import { kinder } from "./kinder.ts";
import { folderListing, type Listing, type Lookup, lookUp, viewsIn } from "./view-files.ts";

/** The SDK's page for a webview's `html`, and what a browser asks for by itself. */
const NO_FILE = /^views:\/\/(?:internal\/index\.html|[^/]*\/favicon\.ico$)/i;
/** Where Chromium and WebKit show that a load has failed. */
const ERROR_PAGE = /^(?:chrome-error:|about:blank$)/;
const isFile = (url: string) => /^views:\/\//i.test(url) && !NO_FILE.test(url);

function advice(missing: string): string {
  return /\.html?\b/.test(missing)
    ? "Check the URL, and build.copy in the app's config."
    : `If a command makes it, name that in the launch option "build", and its output in build.copy of the app's config.`;
}

export function watchViews(context: Context): void {
  const { channel, scene, journal, info, life } = context;
  let views: Listing | undefined;
  /** Each webview's URLs that are a fault already. One failed load is heard of in several ways. */
  const reported = new WeakMap<Webview, Set<string>>();

  /** The document of each webview on `headless`, which is known before its page is. */
  const committed = new WeakMap<Webview, string>();
  /** Where each webview last set out for. */
  const heading = new WeakMap<Webview, string>();

  function look({ viewsRoot, renderer }: Webview, url: string, exactHost: boolean): Lookup | undefined {
    const list = viewsRoot ? folderListing(viewsRoot) : views;
    const generation = context.installation?.generation ?? 2;
    const cef = isOnCef(context, renderer);
    return list && lookUp(list, url, { generation, cef, exactHost: exactHost || info.runtime === "native" });
  }

  /** `failed` is for a URL that the renderer has given up on. Any other is only about to be loaded. */
  function check(webview: Webview, url: string, how: { document?: boolean; failed?: boolean; exact?: boolean }): void {
    if (!isFile(url) || life.ended) return;
    const { missing, refused } = look(webview, url, how.exact ?? false) ?? { missing: how.failed ? "" : undefined };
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
  /** A preload is a script's text, or a URL. */
  const checkPreload = (id: number, preload: string) => {
    const webview = scene.webviews.get(id);
    const missing = webview && isFile(preload) ? look(webview, preload, true)?.missing : undefined;
    if (missing) journal.faultOnce(`The preload ${preload} is missing. ${missing}`, "missing-file");
  };
  /** The SDK has made a path of a `views://` URL. A bare name may be that of an icon in the desktop's theme. */
  const checkTrayImage = (image: string) => {
    const resources = context.installation?.resources;
    if (!resources || !/[\\/]|\.(?:png|svg|ico|icns|jpe?g)$/i.test(image) || image.startsWith("data:")) return;
    const path = resolve(resources, "..", "bin", image);
    if (existsSync(path)) return;
    const inViews = relative(join(resources, "app", "views"), path).split(sep);
    const url = inViews[0] === ".." ? undefined : `views://${inViews.map(encodeURIComponent).join("/")}`;
    const missing = url ? views && lookUp(views, url, { generation: 2, cef: false, exactHost: false }).missing : "";
    if (missing !== undefined)
      journal.faultOnce(`The tray's image ${url ?? image} is missing. ${missing}`.trim(), "missing-file");
  };
  channel.on({
    installed({ resources }) {
      views = viewsIn(resources);
    },
    webviewCreated({ id, url, customPreload }) {
      byApp(id, url);
      checkPreload(id, customPreload);
    },
    webviewCommand(id, command) {
      if (command[0] === "loadURLInWebView") byApp(id, command[1]);
      if (command[0] === "updatePreloadScriptToWebView") checkPreload(id, command[2]);
    },
    tray: ({ image }) => checkTrayImage(image),
    // Of all that tell of a load, only this has the URL's fragment.
    webviewEvent(id, event, detail) {
      const webview = scene.webviews.get(id);
      if (!webview) return;
      // WebKitGTK's inspector may not tell of a document that has failed, and the library frees that event's URL early.
      if (event === "will-navigate") heading.set(webview, /"url":\s*"([^"]*)"/.exec(detail)?.[1] ?? "");
      if (views && event === "load-failed")
        check(webview, heading.get(webview) ?? "", { failed: true, document: true });
      if (info.runtime !== "headless") return;
      if (event === "did-commit-navigation") committed.set(webview, detail);
      if (event !== "will-navigate") return;
      const { url, allowed } = JSON.parse(detail);
      if (allowed && url.includes("#")) check(webview, url, {});
    },
  });

  // Where the files cannot be looked at, a request that CORS has refused must not count.
  const tellsOfFile = (failure: string) => views !== undefined || /UNKNOWN_URL_SCHEME|not.found/i.test(failure);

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
