/** What the app's own server does not deliver to a page, and what the page's own policy or its renderer blocks. */
import type { Request } from "playwright-core";
import type { Context } from "../core/context.ts";
import type { ShownWebview } from "../core/scene.ts";
import { onConsole } from "../pages/console.ts";
import { quietly } from "../playwright/quietly.ts";
import { hasRouteFor } from "../playwright/routes.ts";
import { localPort, type Servers } from "./servers.ts";

/** A page gets the outcome of any other request, and may deal with it. */
const FILE_TYPES = ["document", "script", "stylesheet", "image", "font", "media"];
/** For a request that failed before the driver had reached its page, which only the console tells of. */
const FILE_NAME = /\.(?:html?|[cm]?js|[jt]sx?|css|png|jpe?g|gif|svg|webp|avif|woff2?|[ot]tf)(?:[?#]|$)/i;
/** The rest may ask for a login, or be answered in the page. */
const isLost = (status: number, type?: string) =>
  status >= 500 || (type === "document" ? status === 404 : status >= 400);

const STATUS = `performance.getEntriesByType("navigation")[0]?.responseStatus`;

/** In the words of Chromium and of WebKit. */
const BLOCKED = /^(?:Refused to |Failed to load module script|(?:Executing|Loading|Creating|Framing) .* violates )/s;
/** Electrobun's preload and Playwright add inline styles, and a page is told of a connection or an `eval` that fails. */
const HARMLESS =
  /^Refused to (?:apply (?:inline style|a stylesheet)|connect|evaluate|[gs]et unsafe header|load (?:eval |inline .* style-src|.* connect-src))|report.only/i;

const IGNORED = /^The Content Security Policy .* outside the document's <head>/s;
const NEEDS_HEAD =
  "Put it after a plain <head> tag. With CEF on Linux, Electrobun's preload pushes it out of a head that has none.";

export function watchResources({ info, journal, life }: Context, servers: Servers, webview: ShownWebview): void {
  const { page } = webview.shown;
  const reported = new Set<string>();
  const types = new Map<string, string>();

  const isOwnFile = (url: string, type?: string) => {
    const port = localPort(url);
    if (port === undefined || /\/favicon\.ico$/.test(url) || !(type ? FILE_TYPES.includes(type) : FILE_NAME.test(url)))
      return false;
    if (type === "document" && url === page.url().split("#")[0]) return servers.isOwn(webview, url);
    return servers.isOwn(webview) && (port === localPort(page.url()) || servers.isApps(port));
  };
  const lost = (url: string, type: string | undefined, outcome: string) => {
    // A route's answer is the test's own doing.
    if (life.quitting || reported.has(url) || !isOwnFile(url, type) || hasRouteFor(page, url)) return;
    reported.add(url);
    journal.fault(`The ${type ?? "file"} ${url} did not load: ${outcome}.`, "missing-file");
  };
  const answered = (url: string, type: string | undefined, status: number) =>
    isLost(status, type) && lost(url, type, `the app's server answered ${status}`);
  const failed = (request: Request) => {
    const why = request.failure()?.errorText;
    // servers.ts tells of a window's document. A policy's refusal has a message of its own.
    if (why !== undefined && !request.isNavigationRequest() && !/abort|cancel|block|csp/i.test(why))
      lost(request.url(), request.resourceType(), why || "the request failed");
  };
  const settled = (request: Request, status = 0) => {
    if (status >= 400 || (status > 0 && request.isNavigationRequest()))
      types.set(request.url(), request.resourceType());
    answered(request.url(), request.resourceType(), status);
    failed(request);
  };

  // Of a request that failed before anyone listened, Playwright tells only that it has no response. The bridge lists no
  // request that was merely cancelled.
  const settledEarlier = async (request: Request) => {
    const response = await quietly(request, () => request.response()).catch(() => {});
    if (response) settled(request, response.status());
    else if (response === null && info.bridged && !request.isNavigationRequest())
      lost(request.url(), request.resourceType(), "Load failed");
  };

  page.on("response", (response) => settled(response.request(), response.status())).on("requestfailed", settled);
  const earlier = quietly(page, () => page.requests()).then(
    (requests) => {
      for (const request of requests) types.set(request.url(), request.resourceType());
      requests.forEach(settledEarlier);
    },
    () => {},
  );
  // A renderer's inspector tells nothing of a document that it has loaded before, and the bridge of none at all.
  const askDocument = async () => {
    const url = page.url().split("#")[0] as string;
    await earlier;
    if (types.has(url) || !isOwnFile(url, "document")) return;
    const status = await quietly(page, () => page.evaluate<number | undefined>(STATUS)).catch(() => 0);
    if (status !== undefined) answered(url, "document", status);
    else if (journal.fails("missing-file"))
      journal.notes.add(
        "WebKit does not tell the status of a document that the app's server has sent, so that is not checked.",
      );
  };
  void askDocument();
  if (info.bridged) page.on("domcontentloaded", askDocument);
  onConsole(page, async (message) => {
    const [text, { url }] = [message.text(), message.location()];
    // Only what the renderer itself prints has no arguments.
    if (message.type() !== "error" || message.args().length > 0) return;
    if (BLOCKED.test(text) && !HARMLESS.test(text) && servers.isOwn(webview))
      journal.faultOnce(`The page ${page.url()} has blocked a part of itself. ${text}`, "content-policy");
    if (IGNORED.test(text) && servers.isOwn(webview))
      journal.faultOnce(`The page ${page.url()} runs without its own policy. ${text} ${NEEDS_HEAD}`, "content-policy");
    const status = /^Failed to load resource: .* status of (\d+)/.exec(text)?.[1];
    await earlier;
    if (status)
      answered(url, types.get(url) ?? (url === page.url().split("#")[0] ? "document" : undefined), Number(status));
  });
}
