/** Pages that throw, crash or stop responding. */
import type { Context } from "../core/context.ts";
import type { ShownWebview } from "../core/scene.ts";
import { onConsole } from "../pages/console.ts";
import { quietly } from "../playwright/quietly.ts";
import { pingerOf } from "../playwright/server-page.ts";
import type { Servers } from "./servers.ts";

/** Silence is counted in beats, so that time in which the driver itself was held up is none of it. */
const BEAT_MS = 1000;
const SILENT_BEATS = 8;
/** WebKit prints this for a request that it refuses, also if the page handles that. Playwright takes it for an error. */
const REFUSED_REQUEST =
  /^(?:Fetch API|XMLHttpRequest|EventSource|Beacon API) cannot load |due to access control checks/;

export class PageFaults {
  /** Each resolves once its page has answered, has closed, or has been found not to respond. */
  readonly #pings = new Set<() => Promise<void>>();
  #over = false;

  constructor(
    private readonly context: Context,
    private readonly servers: Servers,
  ) {}

  watch(webview: ShownWebview): void {
    const { journal } = this.context;
    const { page } = webview.shown;
    page.on("crash", () => journal.fault(`The renderer of webview ${webview.id} (${page.url()}) crashed.`));
    this.#watchPulse(webview);
    onConsole(page, (message) => {
      const { url } = message.location();
      // The renderer's own message for a failed request does not name it.
      const text = message.text().replace(/^Failed to load resource.*/, (line) => `${line} ${url}`);
      journal.print(text, { webviewId: webview.id, type: message.type() });
    });

    // One that is thrown while the earlier ones are read is in both.
    let heard: Set<string | undefined> | undefined = new Set();
    page.on("pageerror", (error) => {
      heard?.add(`${error}${error.stack}`);
      this.#uncaught(webview, error);
    });
    quietly(page, () => page.pageErrors()).then(
      (early) => {
        for (const error of early) if (!heard?.has(`${error}${error.stack}`)) this.#uncaught(webview, error);
        heard = undefined;
      },
      () => {},
    );
  }

  /** Waits for what the pages have begun to do: a request that is on its way may still fail, and a loop never end. */
  async flush(): Promise<void> {
    const pingAll = () => Promise.all([...this.#pings].map((ping) => ping()));
    await pingAll();
    if (!this.context.info.hasAgent || this.context.stopped) return;
    // A main process that does not answer has a fault of its own.
    await this.context.life.within("", this.context.channel.request("ping"), { timeout: BEAT_MS }).catch(() => {});
    await pingAll();
  }

  /** What fails in a page while the app shuts down is no fault. */
  stop(): void {
    this.#over = true;
  }

  #uncaught(webview: ShownWebview, error: Error): void {
    const { journal, life } = this.context;
    const what = [error.name, error.message].filter(Boolean).join(": ");
    const message = `Uncaught error in the page ${webview.shown.page.url()}: ${what}`;
    const frames = error.stack?.match(/\n\s+at .*/g)?.join("") ?? "";
    journal.print(`Uncaught ${what}${frames}`, { webviewId: webview.id, type: "error" });
    if (this.#over || life.quitting || life.ended || REFUSED_REQUEST.test(what) || !this.servers.isOwn(webview))
      journal.add("page", `Webview ${webview.id}: uncaught ${what}`);
    else journal.fault(Object.assign(new Error(message), { stack: `Error: ${message}${frames}` }), "page-error");
  }

  #watchPulse(webview: ShownWebview): void {
    const { context } = this;
    const { page } = webview.shown;
    const ask = pingerOf(page);
    let pending: Promise<void> | undefined;
    let giveUp = () => {};
    let beats = 0;
    const ping = () => {
      if (!this.servers.isOwn(webview)) return Promise.resolve();
      pending ??= new Promise((resolve) => {
        [giveUp, beats] = [resolve, 0];
        void ask().then(() => {
          pending = undefined;
          resolve();
        });
      });
      return pending;
    };
    const stop = () => {
      clearInterval(timer);
      this.#pings.delete(ping);
      giveUp();
    };
    const timer = setInterval(() => {
      if (this.#over || context.life.ended) stop();
      else if (!pending) void ping();
      // The library's own dialogs may hold up its renderer.
      else if (context.scene.dialog || context.life.quitting) giveUp();
      else if (++beats === SILENT_BEATS) {
        const seconds = (SILENT_BEATS * BEAT_MS) / 1000;
        const message = `The page ${page.url()} has not responded for ${seconds} s. It may be in an endless loop.`;
        context.journal.fault(message, "unresponsive-page");
        giveUp();
      }
    }, BEAT_MS).unref();
    this.#pings.add(ping);
    page.once("close", stop).once("crash", stop);
  }
}
