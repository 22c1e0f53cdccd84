import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import type { Renderer, ShownWebview } from "../core/scene.ts";
import { layersOf } from "../pages/tags.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Command, WebviewCommands } from "../protocol/calls.ts";
import type { Rect } from "../protocol/shapes.ts";
import { checkEach, milliseconds, textPattern } from "../utils/checks.ts";
import { listOf } from "../utils/errors.ts";
import { matches, show } from "../utils/matching.ts";
import type { WebviewEvents } from "./navigation.ts";

export interface WebviewState {
  url: string;
  /** In the window's coordinates. */
  frame: Rect;
  hidden: boolean;
  transparent: boolean;
  passthrough: boolean;
  /** Holes cut by mask selectors, in the webview's coordinates. */
  masks: Rect[];
  partition: string;
  sandbox: boolean;
  canGoBack: boolean;
  canGoForward: boolean;
  zoom: number;
}

export interface WebviewQuery extends WaitOptions {
  /** Electrobun's id, as a `BrowserView` or a tag has it. */
  id?: number;
  url?: string | RegExp;
}

/** The pages of tags, and of `BrowserView`s that the main process added to a window. */
export function webviewPages({ scene }: Context): Page[] {
  return scene.shown().flatMap((webview) => (scene.isMain(webview) ? [] : webview.shown.page));
}

export function findWebview(context: Context, query: WebviewQuery): Promise<Page> {
  checkEach("webview", query, { id: ["a number", Number.isInteger], url: textPattern, timeout: milliseconds });
  const { id, url, timeout } = query;
  const { scene, life } = context;
  const probe = () => {
    const pages = id === undefined ? webviewPages(context) : scene.shown().map(({ shown }) => shown.page);
    const open = pages.map((page) => ({ page, id: scene.webviewOf(page).id, url: page.url() }));
    const there = () =>
      listOf(
        open.map((webview) => `${webview.id} (${webview.url})`),
        "none",
      );
    return (
      open.find((webview) => matches(webview, { id, url }))?.page ??
      notYet(`No webview ${show({ id, url })}. The app has: ${there()}.`)
    );
  };
  return life.until(probe, { timeout });
}

/** The native side of a webview: that of a window, of a tag, or one that the main process made. */
export class BrowserView {
  readonly id: number;
  readonly renderer: Renderer;
  readonly #context: Context;
  readonly #events: WebviewEvents;
  readonly #webview: ShownWebview;
  readonly #page: Page;

  constructor(context: Context, events: WebviewEvents, page: Page) {
    this.#context = context;
    this.#events = events;
    this.#page = page;
    this.#webview = context.scene.webviewOf(page);
    this.id = this.#webview.id;
    this.renderer = this.#webview.shown.renderer;
  }

  state(): Promise<WebviewState> {
    return this.#context.hook("Read the webview's state", async () => {
      await layersOf(this.#context, this.#page);
      const history = await this.#context.ask("readWebview", this.id);
      const { frame, hidden, transparent, passthrough, masks, partition, sandbox } = this.#webview;
      return { url: this.#page.url(), frame, hidden, transparent, passthrough, masks, partition, sandbox, ...history };
    });
  }

  /** What the page has sent with `__electrobunSendToHost`. */
  hostMessages(): Promise<unknown[]> {
    const own = () => this.#events.hostMessages.all().filter(({ webviewId }) => webviewId === this.id);
    return this.#context.read("List the webview's host messages", () => own().map(({ data }) => data));
  }

  goBack(options: WaitOptions = {}): Promise<void> {
    return this.#navigate("Go back", ["webviewGoBack"], options, "canGoBack");
  }

  goForward(options: WaitOptions = {}): Promise<void> {
    return this.#navigate("Go forward", ["webviewGoForward"], options, "canGoForward");
  }

  reload(options: WaitOptions = {}): Promise<void> {
    return this.#navigate("Reload", ["webviewReload"], options);
  }

  setZoom(zoom: number): Promise<void> {
    return this.#context.hook(`Zoom the webview to ${zoom}`, async () => {
      if (!(zoom > 0 && Number.isFinite(zoom))) throw new Error(`A zoom is a number above 0, not ${zoom}.`);
      await this.#command(["webviewSetPageZoom", zoom]);
      const now = (await this.#context.ask("readWebview", this.id)).zoom;
      if (Math.abs(now - zoom) > 0.01)
        throw new Error(
          `This Electrobun does not zoom this renderer on ${process.platform}: the zoom is still ${now}.`,
        );
    });
  }

  /** Selects the next match, as a find bar does. */
  find(text: string, { forward = true, matchCase = false } = {}): Promise<void> {
    return this.#context.hook(`Find "${text}" in the webview`, () =>
      this.#command(["webviewFindInPage", text, forward, matchCase]),
    );
  }

  stopFind(): Promise<void> {
    return this.#context.hook("Stop finding in the webview", () => this.#command(["webviewStopFind"]));
  }

  async #command(command: Command<WebviewCommands>): Promise<void> {
    await this.#context.act("commandWebview", this.id, command);
    await this.#context.life.within("The webview did not follow.", Promise.resolve(this.#webview.settled?.()));
  }

  #navigate(
    title: string,
    command: Command<WebviewCommands>,
    options: WaitOptions,
    needs?: "canGoBack" | "canGoForward",
  ): Promise<void> {
    const [context, page] = [this.#context, this.#page];
    return context.timed(`${title} in the webview`, options, async () => {
      const possible = async () =>
        !needs ||
        (await context.ask("readWebview", this.id))[needs] ||
        notYet(`The webview at ${page.url()} cannot ${title.toLowerCase()}.`);
      await context.life.until(possible, options);
      const predicate = (frame: unknown) => frame === page.mainFrame();
      const timeout = options.timeout ?? context.life.timeout;
      await quietly(page, async () => {
        await Promise.all([page.waitForEvent("framenavigated", { predicate, timeout }), this.#command(command)]);
        await page.waitForLoadState("domcontentloaded", { timeout });
      });
    });
  }
}
