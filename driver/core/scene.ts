/** The app's windows and webviews as its native library has them, and the page of each webview. */

import type { Page } from "playwright-core";
import type { Command, WebviewCommands } from "../protocol/calls.ts";
import type { Display, Rect, WebviewSpec, WindowSpec } from "../protocol/shapes.ts";
import type { Channel } from "./channel.ts";
import type { Events } from "./events.ts";
import type { Journal } from "./journal.ts";
import type { Life } from "./life.ts";
import type { Dialog } from "./types.ts";

export type Renderer = "chromium" | "cef" | "webkitgtk" | "webview2" | "wkwebview";

export interface SceneWindow extends WindowSpec {
  title: string;
  visible: boolean;
  /** As far as the app's own calls tell: a window manager announces nothing of it. */
  minimized?: boolean;
  /** The library has been told to close it. */
  closing?: boolean;
  /** The webview that came with the window. */
  mainId?: number;
  /** Set once the `window` event is sent. */
  page?: Page;
  openedAt: number;
  /** Its open webviews, bottom first. */
  webviews: Set<Webview>;
}

export interface Webview extends Omit<WebviewSpec, "preload" | "customPreload" | "viewsRoot"> {
  viewsRoot?: string;
  hidden: boolean;
  masks: Rect[];
  /** Set once a script may use it. */
  shown?: { page: Page; renderer: Renderer };
  /** Resolves when what was asked of the webview so far has reached its page. */
  settled?(): Promise<void>;
}

export type ShownWebview = Webview & Required<Pick<Webview, "shown">>;

/** How long a window whose page is slow to come holds up those that were opened after it. */
const TURN_MS = 6000;

const scenes = new WeakMap<Page, Scene>();

export function sceneOf(page: Page): Scene | undefined {
  return scenes.get(page);
}

export class Scene {
  readonly windows = new Map<number, SceneWindow>();
  readonly webviews = new Map<number, Webview>();
  focusedId: number | undefined;
  /** The dialog that the app's thread is stopped in. */
  dialog: Dialog | undefined;
  /** As the app last saw them. */
  displays: Display[] = [];
  /** Each runs for a webview that is gone, by itself or with its window. */
  readonly onGone: ((webview: Webview) => void)[] = [];
  /** Each runs for a webview that has got its page, before scripts hear of it. */
  readonly onShown: ((webview: ShownWebview) => void)[] = [];
  #turnTimer: NodeJS.Timeout | undefined;
  readonly #byPage = new WeakMap<Page, ShownWebview>();

  constructor(private readonly context: { channel: Channel; events: Events; journal: Journal; life: Life }) {
    context.channel.on({
      windowCreated: (spec) => this.addWindow(spec),
      windowCommand: (id, command) => {
        const window = this.windows.get(id);
        if (!window) return;
        if (command[0] === "setWindowTitle") window.title = command[1];
        if (command[0] === "closeWindow") window.closing = true;
        if (command[0] === "showWindow" || command[0] === "hideWindow") window.visible = command[0] === "showWindow";
        if (/^(?:minimize|restore|show|activate)Window$/.test(command[0]))
          window.minimized = command[0] === "minimizeWindow";
      },
      windowEvent: (id, event, args) => {
        context.journal.add("window", `Window ${id}: ${event} ${args.join(", ")}`.trimEnd());
        const [x = 0, y = 0, width = 0, height = 0] = args;
        const frame = this.windows.get(id)?.frame;
        if (frame && event === "move") Object.assign(frame, { x, y });
        if (frame && event === "resize") Object.assign(frame, { width, height });
        if (event === "close") this.removeWindow(id);
        if (event === "focus") this.focusedId = id;
        if (event === "blur" && this.focusedId === id) this.focusedId = undefined;
      },
      webviewCreated: ({ preload, customPreload, ...spec }) => this.addWebview(spec),
      webviewCommand: (id, command) => this.#apply(id, command),
    });
  }

  addWindow(spec: WindowSpec): void {
    this.windows.set(spec.id, {
      ...spec,
      frame: { ...spec.frame },
      title: "",
      visible: false,
      webviews: new Set(),
      openedAt: performance.now(),
    });
    this.context.journal.add("window", `Window ${spec.id}: opened`);
  }

  addWebview(spec: Omit<Webview, "hidden" | "masks">): void {
    const webview = { ...spec, hidden: false, masks: [] };
    this.webviews.set(spec.id, webview);
    const window = this.windows.get(spec.windowId);
    window?.webviews.add(webview);
    if (window && spec.hostId === undefined) window.mainId ??= spec.id;
  }

  /** Hands a webview's page to scripts. */
  show(id: number, page: Page, renderer: Renderer): void {
    const { events, life } = this.context;
    const webview = this.webviews.get(id);
    if (!webview || webview.shown?.page === page) return;
    const shown = Object.assign(webview, { shown: { page, renderer } });
    this.#byPage.set(page, shown);
    scenes.set(page, this);
    for (const listener of this.onShown) listener(shown);
    const changed = () => life.changed();
    page.on("framenavigated", changed).on("close", changed);
    if (this.isMain(webview)) this.#announceWindows();
    else events.emit("webview", page);
    life.changed();
  }

  removeWindow(id: number): void {
    for (const webview of this.windows.get(id)?.webviews ?? []) this.removeWebview(webview.id);
    this.windows.delete(id);
    if (this.focusedId === id) this.focusedId = undefined;
  }

  removeWebview(id: number): void {
    const webview = this.webviews.get(id);
    if (!webview) return;
    this.webviews.delete(id);
    this.windows.get(webview.windowId)?.webviews.delete(webview);
    for (const listener of this.onGone) listener(webview);
    this.#announceWindows();
    this.context.life.changed();
  }

  isMain(webview: Webview): boolean {
    return this.windows.get(webview.windowId)?.mainId === webview.id;
  }

  /** The webviews that have a page, oldest first. */
  shown(): ShownWebview[] {
    return [...this.webviews.values()].filter((webview): webview is ShownWebview => webview.shown !== undefined);
  }

  /** Also finds a webview that is gone. */
  webviewOf(page: Page): ShownWebview {
    const webview = this.#byPage.get(page);
    if (!webview) throw new Error("This is not the page of a window or webview of this app.");
    return webview;
  }

  windowOf(page: Page): SceneWindow {
    const window = this.windows.get(this.webviewOf(page).windowId);
    if (!window) throw new Error("The window is closed.");
    return window;
  }

  /** Pages load in any order, and the first window has to be the one that the app opened first. */
  #announceWindows(): void {
    const { events, life } = this.context;
    clearTimeout(this.#turnTimer);
    for (const window of life.ended ? [] : this.windows.values()) {
      const main = this.webviews.get(window.mainId ?? 0);
      if (!main || (main.shown && main.shown.page === window.page)) continue;
      const turnLeft = window.openedAt + TURN_MS - performance.now();
      if (main.shown) {
        window.page = main.shown.page;
        events.emit("window", window.page);
        life.changed();
      } else if (turnLeft > 0) {
        this.#turnTimer = setTimeout(() => this.#announceWindows(), turnLeft).unref();
        return;
      }
    }
  }

  #apply(id: number, command: Command<WebviewCommands>): void {
    const webview = this.webviews.get(id);
    if (!webview) return;
    if (command[0] === "webviewRemove") this.removeWebview(id);
    if (command[0] === "webviewSetHidden") webview.hidden = command[1];
    if (command[0] === "webviewSetTransparent") webview.transparent = command[1];
    if (command[0] === "webviewSetPassthrough") webview.passthrough = command[1];
    if (command[0] === "resizeWebview") {
      const [, x, y, width, height, masks] = command;
      Object.assign(webview, { frame: { x, y, width, height }, masks: parseMasks(masks) });
    }
  }
}

function parseMasks(json: string): Rect[] {
  try {
    const masks = JSON.parse(json);
    return Array.isArray(masks) ? masks : [];
  } catch {
    return [];
  }
}
