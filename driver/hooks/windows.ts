import type { Locator, Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import type { SceneWindow } from "../core/scene.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Command, WindowCommands, WindowEvent } from "../protocol/calls.ts";
import type { Point, Rect, WindowFlags } from "../protocol/shapes.ts";
import { checkEach, milliseconds, textPattern } from "../utils/checks.ts";
import { listOf } from "../utils/errors.ts";
import { matches, show } from "../utils/matching.ts";
import { checkNumbers } from "./screen.ts";

/** A window manager does not announce every change of state. */
const POLL_MS = 50;

export interface WindowState extends WindowFlags {
  visible: boolean;
  focused: boolean;
}

export interface WindowQuery extends WaitOptions {
  title?: string | RegExp;
  url?: string | RegExp;
}

export function windowPages({ info, scene }: Context): Page[] {
  // CEF leaves the window of a page that has closed itself open. Any other counts until the app has heard of its closing.
  const isEmptied = (page: Page, closing = false) => info.runtime === "native" && page.isClosed() && !closing;
  return [...scene.windows.values()].flatMap(({ mainId = 0, page, closing }) =>
    page && !isEmptied(page, closing) && scene.webviews.has(mainId) ? page : [],
  );
}

/** Without the agent only the document's title is known. */
function titleOf({ info, scene }: Context, page: Page): Promise<string> | string {
  return info.hasAgent
    ? (scene.windows.get(scene.webviewOf(page).windowId)?.title ?? "")
    : quietly(page, () => page.title()).catch(() => "");
}

export function findWindow(context: Context, query: WindowQuery): Promise<Page> {
  checkEach("window", query, { title: textPattern, url: textPattern, timeout: milliseconds });
  const { title, url, timeout } = query;
  const probe = async () => {
    const open = await Promise.all(
      windowPages(context).map(async (page) => ({ page, url: page.url(), title: await titleOf(context, page) })),
    );
    const found = context.life.ended ? undefined : open.find((window) => matches(window, { title, url }));
    if (found) return found.page;
    if (open.length === 0 && [...context.scene.windows.values()].some(({ mainId }) => !mainId))
      return notYet("The app's window has no page. If it is a GpuWindow or a ui window, use app.surface().");
    if (title === undefined && url === undefined) return notYet("The app has opened no window.");
    const there = listOf(
      open.map((window) => `"${window.title}" (${window.url})`),
      "none",
    );
    return notYet(`No window ${show({ title, url })}. The app has: ${there}.`);
  };
  return context.life.until(probe, { timeout, poll: context.info.hasAgent ? 0 : 100 });
}

/** A window, and what a person does to one. Each action resolves once the window has changed and the app has heard. */
export class BrowserWindow {
  readonly #context: Context;

  constructor(
    context: Context,
    readonly id: number,
  ) {
    this.#context = context;
  }

  title(): Promise<string> {
    return this.#context.read("Read the window's title", () => this.#window().title);
  }

  frame(): Promise<Rect> {
    return this.#context.hook("Read the window's frame", async () => (await this.#read()).frame);
  }

  state(): Promise<WindowState> {
    return this.#context.hook("Read the window's state", async () => {
      const { frame: _, ...flags } = await this.#read();
      return { ...flags, visible: this.#window().visible, focused: this.#context.scene.focusedId === this.id };
    });
  }

  /** The style that the library was asked to give the window: "default", "hidden" or "hiddenInset". */
  titleBarStyle(): Promise<string> {
    return this.#context.read("Read the window's title bar style", () => this.#window().titleBarStyle || "default");
  }

  /** The flags of the SDK's `styleMask` that the library was given, such as "Titled". macOS draws the frame by them. */
  styleMask(): Promise<string[]> {
    return this.#context.read("Read the window's style mask", () => [...this.#window().styleMask]);
  }

  move(x: number, y: number): Promise<void> {
    return this.#act(`Move the window to ${x}, ${y}`, async () => {
      checkNumbers("move", { x, y });
      await this.#change(["setWindowPosition", x, y], { frame: { x: Math.trunc(x), y: Math.trunc(y) } }, "move");
    });
  }

  resize(width: number, height: number): Promise<void> {
    return this.#act(`Resize the window to ${width} × ${height}`, async () => {
      checkNumbers("resize", { width, height });
      if (width < 1 || height < 1) throw new Error(`A window cannot be ${width} × ${height}.`);
      this.#needStyle("Resizable", "resized");
      await this.#change(
        ["setWindowSize", width, height],
        { frame: { width: Math.trunc(width), height: Math.trunc(height) } },
        "resize",
      );
    });
  }

  minimize(): Promise<void> {
    return this.#act("Minimize the window", () => {
      this.#needStyle("Miniaturizable", "minimized");
      return this.#change(["minimizeWindow"], { minimized: true });
    });
  }

  maximize(): Promise<void> {
    return this.#act("Maximize the window", () => {
      this.#needStyle("Resizable", "maximized");
      return this.#change(["maximizeWindow"], { maximized: true });
    });
  }

  setFullScreen(on: boolean): Promise<void> {
    return this.#act(`${on ? "Enter" : "Leave"} full screen`, () =>
      this.#change(["setWindowFullScreen", on], { fullScreen: on }),
    );
  }

  /** Undoes the latest of minimize, full screen and maximize. */
  restore(): Promise<void> {
    return this.#act("Restore the window", async () => {
      const { minimized, fullScreen } = await this.#read();
      if (minimized) await this.#change(["restoreWindow"], { minimized: false });
      else if (fullScreen) await this.#change(["setWindowFullScreen", false], { fullScreen: false });
      else await this.#change(["unmaximizeWindow"], { maximized: false });
    });
  }

  focus(): Promise<void> {
    return this.#act("Focus the window", async ({ title }) => {
      const { scene, life } = this.#context;
      if (scene.focusedId === this.id) return;
      await this.#context.act("commandWindow", this.id, ["activateWindow"]);
      // After blur() the system still has this window in front, and has nothing to announce.
      if (blurred.delete(this.#window()) && scene.focusedId === undefined)
        await this.#context.act("fireWindow", this.id, "focus", []);
      await life.until(() => scene.focusedId === this.id || notYet(`The window "${title}" did not get the focus.`));
      await this.#context.catchUp();
    });
  }

  /** Takes the focus away, as a click on another app does. */
  blur(): Promise<void> {
    return this.#act("Blur the window", async (window) => {
      if (this.#context.scene.focusedId !== this.id) return;
      blurred.add(window);
      await this.#context.act("fireWindow", this.id, "blur", []);
    });
  }

  /** Presses the window's close button. Resolves to false if the app keeps it open, which Electrobun 2.x allows. */
  close(): Promise<boolean> {
    return this.#act("Close the window", async ({ title, webviews }) => {
      const context = this.#context;
      this.#needStyle("Closable", "closed");
      const pages = [...webviews].flatMap(({ shown }) => shown?.page ?? []);
      const isGone = () => !context.scene.windows.has(this.id) || context.life.quitting;
      const asked = await this.#hearing("shouldClose", async (heard) => {
        await context.act("commandWindow", this.id, ["requestWindowClose"]);
        await context.life.until(
          () => isGone() || heard() || context.scene.dialog || notYet(`The window "${title}" did not close.`),
        );
        return heard();
      });
      await context.catchUp();
      if (asked && !context.scene.windows.get(this.id)?.closing && !isGone()) return false;
      const done = () =>
        context.life.quitting || context.scene.dialog || (isGone() && pages.every((page) => page.isClosed()));
      await context.life.until(() => done() || notYet(`The window "${title}" did not close.`));
      return isGone();
    });
  }

  /** Drags the window `by` a distance, holding it at an element that lies in a drag region: in its middle, or at `position`. */
  drag(handle: Locator, by: Point, options: WaitOptions & { position?: Point } = {}): Promise<void> {
    return this.#act(`Drag the window by ${handle}`, async () => {
      const { life, channel } = this.#context;
      checkNumbers("drag", { x: by?.x, y: by?.y });
      const page = handle.page();
      if (this.#context.scene.windowOf(page).id !== this.id) throw new Error(`${handle} is in another window.`);
      let started = false;
      const stop = channel.on({
        dragStarted: () => {
          started = true;
        },
      });
      try {
        await quietly(page, () =>
          handle
            .hover({ position: options.position, timeout: options.timeout ?? life.timeout })
            .then(() => page.mouse.down()),
        );
        const why = `${handle} is not in a drag region. One has the class "electrobun-webkit-app-region-drag".`;
        await life.until(() => started || notYet(why), options);
        if (this.#context.desktop) return await this.#context.desktop.dragWindow(handle, by);
        const { x, y } = (await this.#read()).frame;
        await this.move(x + by.x, y + by.y);
      } finally {
        stop();
        await quietly(page, () => page.mouse.up()).catch(() => {});
      }
    });
  }

  #window(): SceneWindow {
    const window = this.#context.scene.windows.get(this.id);
    if (!window) throw new Error(`The window is closed. ${this.#context.life.endReason ?? ""}`.trim());
    return window;
  }

  #read(): Promise<WindowFlags & { frame: Rect }> {
    return this.#context.ask("readWindow", this.#window().id);
  }

  #needStyle(flag: string, what: string): void {
    const { title, styleMask } = this.#window();
    if (!styleMask.includes(flag))
      throw new Error(`The window "${title}" cannot be ${what}: its styleMask forbids it.`);
  }

  #act<T>(title: string, action: (window: SceneWindow) => Promise<T>): Promise<T> {
    const context = this.#context;
    return context.hook(title, async () => {
      await context.catchUp();
      await context.life.until(
        () => this.#window().visible || notYet(`The window "${this.#window().title}" is hidden.`),
      );
      return action(this.#window());
    });
  }

  async #hearing<T>(event: WindowEvent | undefined, work: (heard: () => boolean) => Promise<T>): Promise<T> {
    let heard = event === undefined;
    const stop = this.#context.channel.on({
      windowEvent: (id, name) => {
        heard ||= id === this.id && name === event;
      },
    });
    return work(() => heard).finally(stop);
  }

  async #change(command: Command<WindowCommands>, wanted: object, event?: WindowEvent): Promise<void> {
    const context = this.#context;
    if (matches(await this.#read(), wanted)) return;
    let goal = wanted;
    await this.#hearing(event, async (heard) => {
      // An app may answer the event with a frame of its own, such as its smallest size.
      const stop = context.channel.on({
        windowCommand: (id, answer) => {
          const frame = event && id === this.id && heard() && frameSetBy(answer);
          if (frame) goal = { frame };
        },
      });
      const probe = async () => {
        if (context.scene.dialog) return;
        const now = await this.#read();
        if (!matches(now, goal)) notYet(`The window did not become ${show(goal)}. It is ${show(now)}.`);
        if (!heard()) notYet(`The app got no ${event} event.`);
      };
      await context
        .act("commandWindow", this.id, command)
        .then(() => context.life.until(probe, { poll: POLL_MS }))
        .finally(stop);
    });
    const settled = [...this.#window().webviews].map((webview) => webview.settled?.());
    await context.life.within("The window's pages did not follow.", Promise.all(settled));
  }
}

const blurred = new WeakSet<SceneWindow>();

function frameSetBy([name, ...numbers]: Command<WindowCommands>): Partial<Rect> | undefined {
  const [a, b, c, d] = numbers.map((number) => Math.trunc(Number(number)));
  if (name === "setWindowFrame") return { x: a, y: b, width: c, height: d };
  if (name === "setWindowSize") return { width: a, height: b };
  return name === "setWindowPosition" ? { x: a, y: b } : undefined;
}
