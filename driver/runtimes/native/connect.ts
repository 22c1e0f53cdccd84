/** Finds the pages of a launched app, for as long as it runs. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import type { Launch } from "../../core/runtime.ts";
import type { Child } from "../../host/process.ts";
import type { Bridged } from "../../pages/bridge/index.ts";
import { FirstLoads } from "../../pages/chromium/first-load.ts";
import { devToolsPath } from "../../pages/chromium/index.ts";
import { listEndpoints, portFiles } from "../../pages/chromium/webview2.ts";
import { outlastingMouse } from "../../pages/library-mouse.ts";
import type { Pages } from "../../pages/pages.ts";
import { listViews, patienceFor } from "../../pages/webkitgtk/index.ts";
import { type GtkLink, GtkViews } from "../../pages/webkitgtk/views.ts";
import { pagesWithAgent } from "../../pages/with-agent.ts";
import { pagesWithoutAgent } from "../../pages/without-agent.ts";
import { quietly } from "../../playwright/quietly.ts";
import { messageOf } from "../../utils/errors.ts";
import type { Engine } from "./plan.ts";

/** No renderer announces its port, and WebKitGTK does not announce a new view. */
const POLL_MS = 25;
const POLL_WITHOUT_AGENT_MS = 100;
/** An app that ends closes its port a moment before its process is gone. */
const EXIT_MS = 3000;

export class Connections {
  readonly #pages: Pages;
  readonly #firstLoads: FirstLoads;
  readonly #gtkViews: GtkViews;
  readonly #browsers = new Set<Browser>();
  readonly #outlastMouse: (page: Page) => Promise<void>;
  #over = false;
  #count = 0;

  /** Before the app starts. */
  constructor(
    private readonly launch: Launch,
    private readonly engines: Engine[],
    private readonly port: number,
  ) {
    const { context, cleanup, env } = launch;
    this.#pages = context.info.hasAgent ? pagesWithAgent(context) : pagesWithoutAgent(context);
    this.#firstLoads = new FirstLoads(launch, engines);
    this.#gtkViews = new GtkViews(
      launch,
      (page) => this.#firstLoads.adoptView(page, "webkit"),
      (page) => void this.#pages.offer(page, "webkitgtk"),
    );
    this.#outlastMouse = outlastingMouse(context);
    // A home that is used again has the ports of the last run.
    if (engines.includes("webview2")) for (const file of portFiles(env.LOCALAPPDATA ?? "")) rmSync(file);
    cleanup.add(() => {
      this.#over = true;
      return Promise.all([...this.#browsers].map(close));
    });
  }

  /** Before the agent is briefed. */
  async listen(bridged: Bridged | undefined, gtk: GtkLink | undefined): Promise<void> {
    if (this.engines.includes("webkitgtk")) this.#gtkViews.listen(gtk);
    if (!bridged) return;
    const { context, abandon } = this.launch;
    const { openBridge } = await import("../../pages/bridge/index.ts");
    await openBridge(this.launch, bridged, async (view, renderer, id) => {
      try {
        const [page, browser] = await view.connect(renderer, this.#artifacts());
        page.once("close", () => void close(browser));
        this.#keep(browser);
        await this.#firstLoads.adoptView(page, "bridge");
        context.channel.send("releaseWebview", id);
        await this.#pages.offer(page, renderer, id);
      } catch (error) {
        if (!this.#over && !context.life.ended && context.scene.webviews.has(id))
          abandon(`The bridge could not reach webview ${id}: ${messageOf(error)}`);
      }
    });
  }

  watch(child: Child): void {
    const watchers = {
      cef: () => this.#cef(child),
      webkitgtk: () => this.#webKitGtk(),
      webview2: () => this.#webView2(),
    };
    for (const engine of this.engines) watchers[engine]().catch((error) => this.#lost(child, messageOf(error)));
  }

  async #cef(child: Child): Promise<void> {
    const { port } = this;
    let path: string | undefined;
    this.launch.context.life.obstacles.push(() =>
      path ? undefined : `CEF has not opened its DevTools port, ${port}.`,
    );
    while (!path) {
      await delay(POLL_MS);
      if (this.#over) return;
      path = await devToolsPath(port).catch(() => undefined);
      if (
        child.output
          .last(50)
          .some((line) => /Cannot start http server for devtools|DevTools listening on ws:\/\/\[::1\]/.test(line))
      ) {
        throw new Error(`Another program took port ${port} before CEF could open it. Launch again.`);
      }
    }
    const browser = await this.#chromium("cef", port, path);
    await new Promise((resolve) => browser.once("disconnected", resolve));
    throw new Error("CEF closed its DevTools connection while the app was running.");
  }

  #webView2(): Promise<void> {
    const folder = this.launch.env.LOCALAPPDATA ?? "";
    return this.#follow(
      "WebView2",
      async () => listEndpoints(folder).map(({ port, path }) => `ws://127.0.0.1:${port}${path}`),
      (address) => this.#chromium("webview2", Number(new URL(address).port), new URL(address).pathname),
    );
  }

  #webKitGtk(): Promise<void> {
    const { scene } = this.launch.context;
    let views = new Map<string, { blank: boolean }>();
    const blankAttempts = new Map<string, number>();
    scene.onGone.push(({ shown }) => void close(shown?.page.context().browser()));
    return this.#follow(
      "WebKitGTK",
      async () => {
        views = await listViews(this.port);
        return [...views.keys()];
      },
      async (path, attempt) => {
        const blank = views.get(path)?.blank ?? true;
        // Counted on, the attempts on a blank view would make the first silent one after them outlast any wait.
        if (blank) blankAttempts.set(path, attempt + 1);
        const patience = patienceFor(blank, blank ? attempt : attempt - (blankAttempts.get(path) ?? 0));
        const [page, browser] = await this.#gtkViews.connect(this.port, path, this.#artifacts(), patience);
        page.once("close", () => void close(browser));
        return this.#keep(browser);
      },
    );
  }

  /** Connects to each address that `list` gives, and lets go of one that it no longer gives. */
  async #follow(
    name: string,
    list: () => Promise<string[]>,
    connect: (address: string, attempt: number) => Promise<Browser>,
  ): Promise<void> {
    const { scene, info, life } = this.launch.context;
    const known = new Map<string, Promise<Browser | undefined>>();
    const failures = new Map<string, number>();
    const unmatched = () => this.#gtkViews.awaited || [...scene.webviews.values()].some(({ shown }) => !shown);
    let trouble: string | undefined;
    const failed = (error: unknown) => {
      trouble = `The driver could not reach ${name}: ${messageOf(error)}`;
      return undefined;
    };
    const reached = (browser: Browser) => {
      trouble = undefined;
      return browser;
    };
    life.obstacles.push(() => (unmatched() || scene.webviews.size === 0 ? trouble : undefined));
    for (; !this.#over; await delay(info.hasAgent ? POLL_MS : POLL_WITHOUT_AGENT_MS)) {
      if (info.hasAgent && !unmatched()) continue;
      const addresses = await list().catch(failed);
      if (!addresses || this.#over) continue;
      for (const [address, browser] of known)
        if (!addresses.includes(address) && known.delete(address)) void browser.then(close);
      for (const address of addresses.filter((address) => !known.has(address))) {
        const attempt = failures.get(address) ?? 0;
        const retry = (error: unknown) => {
          failures.set(address, attempt + 1);
          known.delete(address);
          return failed(error);
        };
        // A connection that ends while its view is still listed is made again.
        const kept = (browser: Browser) => reached(browser.once("disconnected", () => known.delete(address)));
        known.set(address, connect(address, attempt).then(kept, retry));
      }
    }
  }

  async #chromium(engine: Engine, port: number, path: string): Promise<Browser> {
    const onPage = async (page: Page) => {
      if (engine === "cef" && process.platform === "linux") await this.#outlastMouse(page);
      void this.#pages.offer(page, engine);
    };
    return this.#keep(
      await this.#firstLoads.connectChromium(engine, { port, path, artifactsDir: this.#artifacts(), onPage }),
    );
  }

  #artifacts(): string {
    return join(this.launch.folder, `artifacts-${++this.#count}`);
  }

  #keep(browser: Browser): Browser {
    if (this.#over) void close(browser);
    else this.#browsers.add(browser.once("disconnected", () => this.#browsers.delete(browser)));
    return browser;
  }

  /** An app with no pages is of no use to a script, so it is ended, and every wait with it. */
  async #lost(child: Child, reason: string): Promise<void> {
    const { context } = this.launch;
    await Promise.race([child.exited, delay(EXIT_MS, undefined, { ref: false })]);
    if (this.#over || context.life.ended || context.life.quitting) return;
    this.launch.abandon(reason);
  }
}

/** Disconnects. The app's own browser goes on. */
async function close(browser: Browser | null | undefined): Promise<void> {
  if (browser) await quietly(browser, () => browser.close()).catch(() => {});
}
