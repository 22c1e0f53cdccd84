/** Has a native webview's page set up before its first document, so that routes, options and the trace begin there. */
import { setTimeout as delay } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { type Contexts, contextsOf } from "../contexts/index.ts";
import type { Launch } from "../runtimes/runtime.ts";
import { messageOf } from "../utils/errors.ts";
import { type ChromiumOptions, connectChromium } from "./chromium.ts";

/** How long an app waits for the driver to reach CEF before it makes a webview anyway. */
const CONNECT_MS = 10_000;

export class FirstLoads {
  readonly #contexts: Contexts;
  #connected = () => {};

  constructor(
    private readonly launch: Pick<Launch, "context" | "abandon">,
    engines: string[],
  ) {
    this.#contexts = contextsOf(launch.context);
    // Chromium itself holds a view that is made while the driver is connected.
    const connected = new Promise<void>((resolve) => (this.#connected = resolve));
    let ready: Promise<void> | undefined;
    this.#contexts.holdsNextWebview = async () => {
      if (engines.includes("webkitgtk")) return this.#contexts.wantsFirstDocument;
      if (engines[0] !== "cef") return false;
      ready ??= Promise.race([connected, delay(CONNECT_MS, undefined, { ref: false })]);
      await ready;
      return false;
    };
  }

  async connectChromium(engine: string, options: ChromiumOptions): Promise<Browser> {
    const name = engine === "cef" ? "CEF" : "WebView2";
    return connectChromium({ ...options, contexts: this.#contexts, name }).finally(this.#connected);
  }

  /** For a view of WebKitGTK's, which has a context to itself. */
  async adoptView(page: Page): Promise<void> {
    await this.#contexts.adopt(page.context(), "webkit").catch((error) => {
      if (!page.isClosed()) this.launch.abandon(`A webview's page could not be set up. ${messageOf(error)}`);
    });
  }
}
