/** Local servers that an app's webviews show. Many apps show a dev server if one answers, whoever has started it. */
import type { Context } from "../core/context.ts";
import type { ShownWebview } from "../core/scene.ts";
import { processesOf } from "../host/kill.ts";
import { listensOn } from "../host/ports.ts";

const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$/;

/** The port of a URL that is served on this machine. */
export function localPort(url: string): number | undefined {
  if (!/^https?:/.test(url) || !URL.canParse(url)) return undefined;
  const { hostname, port, protocol } = new URL(url);
  return LOOPBACK.test(hostname) ? Number(port || (protocol === "http:" ? 80 : 443)) : undefined;
}

export class Servers {
  readonly #named: (number | undefined)[];
  readonly #byApp = new Map<number, boolean>();
  readonly #seen = new Set<number>();

  /** `named` are the URLs of those that are shown on purpose. */
  constructor(
    private readonly context: Context,
    named: string[] = [],
  ) {
    this.#named = named.map(localPort);
  }

  /** Whether the server on this port serves the app's own pages: the app runs it, or the launch names it. */
  isApps(port: number): boolean {
    const { folder, installation } = this.context;
    if (this.#named.includes(port)) return true;
    const pids = () => [...(folder ? processesOf(folder) : []), installation?.pid ?? 0];
    if (!this.#byApp.get(port)) this.#byApp.set(port, listensOn(pids(), port));
    return this.#byApp.get(port) as boolean;
  }

  /** A site that the app only shows is not its own. A local server's page is, in a window or from the app's server. */
  isOwn(webview: ShownWebview, url = webview.shown.page.url()): boolean {
    if (!/^https?:/.test(url)) return true;
    const port = localPort(url);
    return port !== undefined && ((this.context.scene.isMain(webview) && !webview.sandbox) || this.isApps(port));
  }

  watch(webview: ShownWebview): void {
    const { page } = webview.shown;
    if (!this.context.scene.isMain(webview)) return;
    page.on("framenavigated", () => this.#check(page.url()));
    this.#check(page.url());
    const failed = (url: string) => {
      if (localPort(url) !== undefined && !this.context.life.quitting)
        this.context.journal.fault(`A window could not load ${url}. Is its server running?`, "missing-file");
    };
    if (page.url().startsWith("chrome-error:")) failed(webview.url);
    page.on("requestfailed", (request) => {
      const isRefused = /refused/i.test(request.failure()?.errorText ?? "");
      if (isRefused && request.isNavigationRequest() && request.frame() === page.mainFrame()) failed(request.url());
    });
  }

  #check(url: string): void {
    const port = localPort(url);
    if (port === undefined || this.#seen.has(port)) return;
    this.#seen.add(port);
    // A test may serve a site itself, and so may the runner that started its worker.
    if (this.isApps(port) || listensOn([process.pid, process.ppid], port)) return;
    this.context.journal.fault(
      `A window shows ${url}, from a server that this run did not start, so the app's built page is not what is tested. ` +
        `Stop that server, or launch with channel: "stable". To test it on purpose, start it with Playwright's ` +
        `webServer, or name it in the launch option "servers".`,
      "stray-server",
    );
  }
}
