/** Each of the app's webviews as a page of the browser. */
import { join } from "node:path";
import type { CDPSession, Page } from "playwright-core";
import type { Launch } from "../../core/runtime.ts";
import { configure } from "../../pages/context/configure.ts";
import { quietly } from "../../playwright/quietly.ts";
import type { Bridge, Command, WebviewCommands } from "../../protocol/calls.ts";
import type { Rect, WebviewSpec } from "../../protocol/shapes.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { saveDownload } from "./downloads.ts";
import type { Send } from "./files.ts";
import { Loader } from "./loader.ts";
import type { Partitions } from "./partitions.ts";
import { BINDING, bridgesOf, customPreload, electrobunPreload } from "./preload.ts";
import { parseRules } from "./rules.ts";
import { screens } from "./transport.ts";
import { INTERNAL_PAGE } from "./views.ts";

/** How long a script waits for a first document: of a webview that has no URL yet, and of a slow URL. */
const BLANK_MS = 1000;
const SLOW_MS = 5000;
/** How long a page that is being closed may take to run its `beforeunload` listeners. */
const UNLOAD_MS = 1000;

type Size = Pick<Rect, "width" | "height">;
interface Open {
  page: Page;
  cdp: CDPSession;
  send: Send;
}

export class HeadlessWebview {
  readonly #loader: Loader;
  readonly #open: Promise<Open>;
  readonly #leavePartition: () => void;
  #queue: Promise<unknown>;
  #size: Size;
  #customPreloadId: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;
  /** With `connect: "bridge"`, what scripts get in place of the browser's own page. */
  #bridged: Page | undefined;

  constructor(
    private readonly launch: Launch,
    private readonly spec: WebviewSpec,
    partitions: Partitions,
    views: string,
  ) {
    this.#size = spec.frame;
    this.#loader = new Loader({ ...spec, viewsRoot: spec.viewsRoot || views }, (event, detail) =>
      this.#fire(event, detail),
    );
    this.#loader.onRefused = (url) =>
      launch.context.journal.notes.add(`Webview ${spec.id} may not load ${url}: its allowedProtocols leave that out.`);
    this.#leavePartition = partitions.hold(spec.partition);
    this.#open = partitions.newPage(spec.partition).then((page) => quietly(page, () => this.#prepare(page)));
    this.#queue = this.#open.catch((error) => {
      const { life, journal } = launch.context;
      if (!this.#closed && !life.ended)
        journal.fault(new SetupError(`Webview ${spec.id} could not be made: ${messageOf(error)}`));
    });
    this.#then((open) => (spec.url ? this.#load(open, spec.url) : this.#showAfter(open, BLANK_MS)));
  }

  async settled(): Promise<void> {
    await this.#queue;
  }

  resize(size: Size): void {
    this.#size = size;
    this.#then(({ page }) => this.#fit(page));
  }

  run([name, ...args]: Command<WebviewCommands>): void {
    (this.#commands[name] as ((...args: unknown[]) => void) | undefined)?.(...args);
  }

  /** What is not here changes nothing in the page. */
  readonly #commands: { [K in keyof WebviewCommands]?: (...args: WebviewCommands[K]) => void } = {
    resizeWebview: (_x, _y, width, height) => this.resize({ width, height }),
    setWebviewNavigationRules: (json) => Object.assign(this.#loader, { rules: parseRules(json) }),
    setWebviewHTMLContent: (html) => Object.assign(this.#loader, { html }),
    loadHTMLInWebView: (html) => {
      this.#loader.html = html;
      this.#then((open) => this.#load(open, INTERNAL_PAGE));
    },
    loadURLInWebView: (url) => this.#then((open) => this.#load(open, url)),
    webviewReload: () => this.#then(({ send }) => send("Page.reload")),
    webviewGoBack: () => this.#then((open) => travel(open, -1)),
    webviewGoForward: () => this.#then((open) => travel(open, 1)),
    updatePreloadScriptToWebView: (_name, script) => this.#then(({ send }) => this.#setCustomPreload(send, script)),
    evaluateJavaScriptWithNoCompletion: (script) => this.#evaluate(script),
    webviewFindInPage: (text, forward, matchCase) =>
      this.#evaluateNow(`find(${JSON.stringify(text)}, ${matchCase}, ${!forward}, true)`),
    webviewStopFind: () => this.#evaluateNow("getSelection().removeAllRanges()"),
    webviewSetPageZoom: (zoom) => this.#evaluateNow(`document.documentElement.style.zoom = ${zoom}`),
  };

  async canNavigate(step: 1 | -1): Promise<boolean> {
    return this.#open.then((open) => historyEntry(open, step)).then(Boolean, () => false);
  }

  close(reason: string): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#leavePartition();
    const asks = !this.launch.context.life.ended && !this.launch.context.life.quitting;
    this.#open.then((open) => quietly(open.page, () => closePage(open, reason, asks))).catch(() => {});
  }

  /** Commands take effect in order. As with the native library, one that fails is lost without a word. */
  #then(work: (open: Open) => unknown): void {
    this.#queue = this.#queue.then(async () => this.#closed || work(await this.#open)).catch(() => {});
  }

  #evaluateNow(expression: string): void {
    this.#then(({ send }) => send("Runtime.evaluate", { expression }));
  }

  /** The app's script may never return, so nothing waits for it. */
  #evaluate(expression: string): void {
    this.#then(({ send }) => void send("Runtime.evaluate", { expression }).catch(() => {}));
  }

  #fire(event: string, detail: string | object): void {
    this.launch.context.channel.send(
      "fireWebview",
      this.spec.id,
      event,
      typeof detail === "string" ? detail : JSON.stringify(detail),
    );
  }

  async #prepare(page: Page): Promise<Open> {
    const { spec } = this;
    const { contextOptions = {} } = this.launch.options;
    const cdp = await page.context().newCDPSession(page);
    const send: Send = (method, params) => quietly(cdp, () => cdp.send(method, params));
    if (contextOptions.screen) {
      const { targetId } = (await send("Target.getTargetInfo")).targetInfo;
      screens.set(targetId, contextOptions.screen);
      page.once("close", () => screens.delete(targetId));
    }
    cdp.on("Runtime.bindingCalled", ({ name, payload }) => {
      const bridge = payload.slice(0, payload.indexOf(" ")) as Bridge;
      if (name !== BINDING || !bridgesOf(spec).includes(bridge)) return;
      try {
        this.launch.context.channel.send("postFromWebview", spec.id, bridge, payload.slice(bridge.length + 1));
      } catch (error) {
        this.launch.context.journal.fault(messageOf(error));
      }
    });
    page.on("close", () => {
      this.#loader.detach();
      setImmediate(() => this.#pageClosed(page));
    });
    const downloads = join(this.launch.home, "Downloads");
    page.on("download", (download) => saveDownload(download, downloads, (event, detail) => this.#fire(event, detail)));
    await Promise.all([
      this.#fit(page),
      this.#loader.attach(cdp, send, contextOptions),
      send("Runtime.enable"),
      send("Runtime.addBinding", { name: BINDING }),
      send("Page.addScriptToEvaluateOnNewDocument", { source: electrobunPreload(spec) }),
      this.#setCustomPreload(send, spec.customPreload),
    ]);
    if (this.launch.context.info.bridged) {
      const { bridgePage } = await import("../../pages/bridge/headless.ts");
      this.#bridged = await bridgePage(this.launch, spec.id, page, cdp);
      await configure(this.#bridged.context(), "bridge", contextOptions);
    }
    return { page, cdp, send };
  }

  /** A script that closes a window's page closes the window. */
  #pageClosed(page: Page): void {
    const { scene, channel } = this.launch.context;
    const webview = scene.webviews.get(this.spec.id);
    if (!webview || !page.context().browser()?.isConnected()) return;
    if (scene.isMain(webview)) channel.send("commandWindow", webview.windowId, ["closeWindow"]);
    else scene.removeWebview(webview.id);
  }

  async #setCustomPreload(send: Send, preload: string): Promise<void> {
    if (this.#customPreloadId)
      await send("Page.removeScriptToEvaluateOnNewDocument", { identifier: this.#customPreloadId });
    const source = preload.startsWith("views://") ? this.#loader.file(preload)?.body.toString() : preload;
    this.#customPreloadId =
      source && (await send("Page.addScriptToEvaluateOnNewDocument", { source: customPreload(source) })).identifier;
  }

  async #fit(page: Page): Promise<void> {
    const [width, height] = [this.#size.width, this.#size.height].map((length) => Math.max(1, Math.trunc(length))) as [
      number,
      number,
    ];
    const now = page.viewportSize();
    if (now?.width !== width || now.height !== height)
      // The page's own method resizes its window.
      await quietly(page, () => Object.getPrototypeOf(page).setViewportSize.call(page, { width, height }));
  }

  #load(open: Open, url: string): void {
    this.#showAfter(open, SLOW_MS);
    this.#loader.load(open.send, url);
  }

  /** A script gets the page once it has a document, so that its URL and content are the app's from the start. */
  #showAfter({ page }: Open, limit: number): void {
    const { scene } = this.launch.context;
    const show = () => {
      clearTimeout(this.#timer);
      scene.show(this.spec.id, this.#bridged ?? page, "chromium");
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(show, limit).unref();
    this.#loader.onFailure = show;
    if (limit === SLOW_MS && !scene.webviews.get(this.spec.id)?.shown)
      page.once("domcontentloaded", () => (this.#bridged ? caughtUp(this.#bridged).then(show) : show()));
  }
}

/** Resolves once a page on the bridge has heard all that its webview has said so far. */
const caughtUp = (page: Page) => quietly(page, () => page.evaluate("0")).catch(() => {});

/** As on CEF, a page may ask before it is closed, and its window is gone whatever the answer. */
async function closePage({ page, cdp }: Open, reason: string, asks: boolean): Promise<void> {
  if (asks) {
    await new Promise<unknown>((resolve) => {
      const timer = setTimeout(resolve, UNLOAD_MS).unref();
      cdp.once("Page.javascriptDialogOpening", () => clearTimeout(timer));
      cdp.once("Page.javascriptDialogClosed", resolve);
      page.once("close", resolve).close({ reason, runBeforeUnload: true }).catch(resolve);
    });
  }
  await page.close({ reason });
}

/** The page's first, blank document is no part of a webview's history. */
async function historyEntry({ send }: Open, step: 1 | -1): Promise<{ id: number } | undefined> {
  const { entries, currentIndex } = await send("Page.getNavigationHistory");
  const entry = entries[currentIndex + step];
  return currentIndex + step === 0 && entry?.url === "about:blank" ? undefined : entry;
}

async function travel(open: Open, step: 1 | -1): Promise<void> {
  const entry = await historyEntry(open, step);
  if (entry) await open.send("Page.navigateToHistoryEntry", { entryId: entry.id });
}
