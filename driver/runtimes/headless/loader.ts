/** Loads a webview's documents: applies its rules, serves `views://`, and sends the navigation events. */
import type { CDPSession } from "playwright-core";
import type { WebviewSpec } from "../../protocol/shapes.ts";
import { type Paused, type Send, servers } from "./files.ts";
import { answerChallenges, type Logins } from "./logins.ts";
import { rulesAllow } from "./rules.ts";
import { INTERNAL_PAGE, readView, refusesOtherHost, type ViewFile } from "./views.ts";
import { rewriteFile, UNSERVED } from "./views-url.ts";

/** Navigations to other URLs make no request that could be stopped. */
const REQUESTED = /^(?:views|appdata|https?|file):/i;

export class Loader {
  rules: string[] = [];
  html = "";
  /** Runs when `load` brings no new document. */
  onFailure = () => {};
  /** Runs when the webview's `allowedProtocols` keep a URL from it. */
  onRefused = (_url: string) => {};
  #url = "";
  readonly #frames = new Set<string>();

  constructor(
    private readonly spec: Pick<WebviewSpec, "renderer" | "viewsRoot" | "refusesViews" | "appDataRoot">,
    private readonly fire: (event: string, detail: string | object) => void,
  ) {}

  async attach(cdp: CDPSession, send: Send, logins: Logins): Promise<void> {
    const ignore = () => {};
    cdp.on("Fetch.requestPaused", (paused) => void this.#admit(send, paused).catch(ignore));
    cdp.on("Page.frameAttached", ({ frameId }) => this.#serveFrame(frameId));
    cdp.on("Page.frameDetached", ({ frameId }) => this.#frames.delete(frameId) && servers.delete(frameId));
    // Chromium drops a navigation to `views://` without a request. One started any earlier would be cancelled by it.
    cdp.on("Page.frameStartedNavigating", ({ url, frameId }) => {
      if (url.startsWith(UNSERVED))
        void send("Page.navigate", { url: url.slice(UNSERVED.length), frameId }).catch(ignore);
    });
    cdp.on("Page.frameRequestedNavigation", ({ url, disposition }) => {
      if (disposition === "currentTab" && !REQUESTED.test(url) && !/^(?:about|javascript|blob):/.test(url))
        this.#announce(url);
    });
    cdp.on("Page.windowOpen", ({ url }) => this.fire("new-window-open", { url, isCmdClick: false }));
    cdp.on("Page.frameNavigated", ({ frame }) => {
      // A `data:` document makes no request of its own.
      this.#serveFrame(frame.id);
      if (frame.parentId) return;
      this.#url = frame.unreachableUrl ? "" : frame.url + (frame.urlFragment ?? "");
      if (this.#url) this.fire("did-commit-navigation", this.#url);
    });
    // WebView2 alone puts the URL into an object.
    const wraps = process.platform === "win32" && this.spec.renderer === "native";
    cdp.on("Page.loadEventFired", () => this.#url && this.fire("did-navigate", wraps ? { url: this.#url } : this.#url));
    const handleAuthRequests = answerChallenges(cdp, send, logins);
    const patterns = [handleAuthRequests ? { urlPattern: "*" } : { resourceType: "Document" as const }];
    await Promise.all([send("Page.enable"), send("Fetch.enable", { patterns, handleAuthRequests })]);
  }

  detach(): void {
    for (const frameId of this.#frames) servers.delete(frameId);
  }

  /** Returns at once: a navigation that never ends must not hold up the commands behind it. */
  load(send: Send, url: string): void {
    if (!REQUESTED.test(url) && !this.#announce(url)) this.onFailure();
    else
      send("Page.navigate", { url }).then(
        ({ errorText }) => errorText === "net::ERR_ABORTED" && this.onFailure(),
        this.onFailure,
      );
  }

  file(url: string): ViewFile | undefined {
    const { viewsRoot, refusesViews, appDataRoot } = this.spec;
    const root = /^appdata:/i.test(url) ? appDataRoot : !refusesViews && viewsRoot;
    if (!root) return void this.onRefused(url);
    return url.split(/[?#]/)[0] === INTERNAL_PAGE
      ? { type: "text/html", body: Buffer.from(this.html) }
      : readView(root, url);
  }

  #announce(url: string): boolean {
    const allowed = rulesAllow(this.rules, url);
    this.fire("will-navigate", { url, allowed });
    return allowed;
  }

  #serveFrame(frameId: string): void {
    this.#frames.add(frameId);
    servers.set(frameId, (send, paused) => this.#serve(send, paused));
  }

  #admit(
    send: Send,
    { requestId, frameId, resourceType, request: { url, urlFragment = "" } }: Paused,
  ): Promise<unknown> {
    this.#serveFrame(frameId);
    return resourceType !== "Document" || this.#announce(url + urlFragment)
      ? send("Fetch.continueRequest", { requestId })
      : send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
  }

  async #serve(send: Send, { requestId, resourceType, request }: Paused): Promise<unknown> {
    const { url } = request;
    const file = this.file(url);
    if (!file || refusesOtherHost(this.spec.renderer, resourceType, request))
      return send("Fetch.failRequest", { requestId, errorReason: "Failed" });
    const charset = url.startsWith(INTERNAL_PAGE) ? "; charset=utf-8" : "";
    const responseHeaders = [{ name: "Content-Type", value: file.type + charset }];
    return send("Fetch.fulfillRequest", {
      requestId,
      responseCode: 200,
      responseHeaders,
      body: rewriteFile(file.type, file.body).toString("base64"),
    });
  }
}
