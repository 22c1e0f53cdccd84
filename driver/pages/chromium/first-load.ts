/** Has a native webview's page set up before its first document, so that routes, options and the trace begin there. */
import { setTimeout as delay } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { notYet } from "../../core/life.ts";
import type { Launch } from "../../core/runtime.ts";
import { sceneOf } from "../../core/scene.ts";
import { quietly } from "../../playwright/quietly.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { type Contexts, contextsOf } from "../context/index.ts";
import { type ChromiumOptions, connectChromium } from "./index.ts";

/** How long a webview waits for the driver to reach its browser before it loads anyway. */
const CONNECT_MS = 20_000;
/** A view that is closed as it is made never gets a page. */
const UNHELD_MS = 3000;
/** CEF needs a URL to begin with. This one makes no document, no event and no step in the history. */
const NOWHERE = "javascript:void 0";

export class FirstLoads {
  readonly #contexts: Contexts;
  /** The views that wait, and how many of their pages are not ready. */
  readonly #held = new Set<number>();
  #awaited = 0;
  /** How many pages are yet to come of views that were made before anything had to wait. */
  #unheld = 0;
  #onConnected = () => {};

  constructor(
    private readonly launch: Pick<Launch, "context">,
    engines: string[],
  ) {
    const { channel, info, life } = launch.context;
    const contexts = contextsOf(launch.context);
    this.#contexts = contexts;
    const connected = new Promise<void>((resolve) => (this.#onConnected = resolve));
    const isChromium = engines[0] === "cef" || engines[0] === "webview2";
    contexts.standInUrl = async () => {
      // A WebKitGTK page that opens a dialog as it loads could never be reached afterwards.
      if (info.picturesAs === "webkitgtk" && !info.bridged) return "";
      if (!contexts.wantsFirstDocument) {
        this.#unheld++;
        return null;
      }
      if (info.picturesAs === "webkitgtk" || (info.picturesAs === "wkwebview" && engines.length === 0)) return "";
      if (!isChromium) return null;
      // WebView2's browser starts with the first webview, as 1.x's CEF does on Linux, so the app cannot wait for it. And
      // there a view that is made with its URL keeps its empty document's globals, so init scripts would miss the app's.
      if (engines[0] === "webview2" || process.platform === "linux") {
        // Nothing tells which page is whose, so the two kinds are never on their way at once.
        await life.until(() => this.#unheld > 0 && notYet(""), { timeout: UNHELD_MS }).catch(() => {});
        this.#unheld = 0;
        this.#awaited++;
        return engines[0] === "cef" ? NOWHERE : "";
      }
      // Chromium itself holds a view that is made while the driver is connected.
      await Promise.race([connected, delay(CONNECT_MS, undefined, { ref: false })]);
      return null;
    };
    channel.on({
      webviewHeld: (id) => {
        if (!isChromium) return;
        this.#held.add(id);
        this.#release(0);
        setTimeout(() => this.#held.has(id) && this.#release(Infinity), CONNECT_MS).unref();
      },
    });
  }

  async connectChromium(engine: string, options: ChromiumOptions): Promise<Browser> {
    const heldViews = { owns: () => this.#nextIsHeld(), onReady: () => this.#release(1) };
    const name = engine === "cef" ? "CEF" : "WebView2";
    const browser = await connectChromium({ ...options, contexts: this.#contexts, name, heldViews }).catch((error) => {
      if (error instanceof SetupError) this.#refuse(error);
      throw error;
    });
    this.#onConnected();
    browser
      .contexts()[0]
      ?.on("dialogclosed", (dialog) => dialog.type() === "beforeunload" && this.#closeIfGone(dialog.page()));
    return browser;
  }

  /** For a view of WebKit's, which has a context to itself. */
  async adoptView(page: Page, kind: "webkit" | "bridge"): Promise<void> {
    await this.#contexts.adopt(page.context(), kind).catch((error) => {
      if (!page.isClosed()) this.#refuse(error);
    });
  }

  /** A `SetupError` is what makes a launch that is under way fail. */
  #refuse(error: unknown): void {
    const { journal, life } = this.launch.context;
    // A short test can end while the driver is still connecting, and the browser then goes in the middle of it.
    if (!life.quitting) journal.fault(new SetupError(`The app's pages could not be set up. ${messageOf(error)}`));
  }

  #nextIsHeld(): boolean {
    this.#unheld = Math.max(0, this.#unheld - 1);
    this.launch.context.life.changed();
    return this.#awaited > 0;
  }

  /** All go together, since CEF drops a load for a view that it has not made yet. */
  #release(ready: number): void {
    const { channel } = this.launch.context;
    this.#awaited = Math.max(0, this.#awaited - ready);
    if (this.#awaited > 0) return;
    for (const id of this.#held) channel.send("releaseWebview", id);
    this.#held.clear();
  }

  /** CEF keeps a page that is told to stay, though its window is gone. */
  async #closeIfGone(page: Page | null): Promise<void> {
    const { context } = this.launch;
    await context.catchUp().catch(() => {});
    if (!page || context.scene.shown().some(({ shown }) => shown.page === page) || sceneOf(page) === undefined) return;
    await quietly(page, () => page.close()).catch(() => {});
  }
}
