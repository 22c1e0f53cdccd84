/** What the system does by itself for a menu item that has a role. */

import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import type { SceneWindow } from "../core/scene.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Clipboard } from "./clipboard.ts";
import { edit, hasCaretOrSelection } from "./editing.ts";
import { BrowserWindow } from "./windows.ts";

const WINDOW_ROLES: Record<string, (window: BrowserWindow) => Promise<unknown>> = {
  close: (window) => window.close(),
  minimize: (window) => window.minimize(),
  zoom: async (window) => ((await window.state()).maximized ? window.restore() : window.maximize()),
  enterFullScreen: (window) => window.setFullScreen(true),
  exitFullScreen: (window) => window.setFullScreen(false),
  toggleFullScreen: async (window) => window.setFullScreen(!(await window.state()).fullScreen),
};

const EDIT_ROLES = ["undo", "redo", "cut", "copy", "paste", "pasteAndMatchStyle", "delete", "selectAll"];

export class Roles {
  constructor(
    private readonly context: Context,
    private readonly clipboard: Clipboard,
  ) {}

  async perform(role: string, page?: Page): Promise<void> {
    if (role === "quit") return this.context.act("quit");
    if (Object.hasOwn(WINDOW_ROLES, role)) {
      const window = page ? this.context.scene.windowOf(page) : this.#frontWindow(role);
      return void (await WINDOW_ROLES[role]?.(new BrowserWindow(this.context, window.id)));
    }
    if (!EDIT_ROLES.includes(role)) {
      const known = ["quit", ...Object.keys(WINDOW_ROLES), ...EDIT_ROLES].join(", ");
      throw new Error(`The driver cannot carry out the role "${role}", which is macOS's own work. It can: ${known}.`);
    }
    const target = page ?? (await this.#editedPage(role));
    const pasted = (await this.clipboard.readText()) ?? "";
    const copied = await this.#run(target, () => target.evaluate(edit, [role, pasted] as [string, string]));
    if (copied !== undefined) await this.clipboard.writeText(copied);
  }

  #frontWindow(role: string): SceneWindow {
    const { windows, focusedId } = this.context.scene;
    const window = windows.get(focusedId ?? 0) ?? [...windows.values()].findLast(({ visible }) => visible);
    if (!window) throw new Error(`The role "${role}" needs a window, and the app shows none.`);
    return window;
  }

  /** Every page believes that it has the focus while Playwright drives it, so the one with a caret is meant. */
  async #editedPage(role: string): Promise<Page> {
    const { scene } = this.context;
    const front = this.#frontWindow(role);
    const shown = scene.shown().filter(({ hidden }) => !hidden);
    const busy = await Promise.all(
      shown.map(({ shown: { page } }) => this.#run(page, () => page.evaluate(hasCaretOrSelection))),
    );
    const edited = shown.filter((_, index) => busy[index]);
    const inFront = edited.filter(({ windowId }) => windowId === front.id);
    const [first = scene.webviews.get(front.mainId ?? 0), second] = inFront.length > 0 ? inFront : edited;
    if (first?.shown && !second) return first.shown.page;
    throw new Error(
      `The role "${role}" could act on more than one webview, or on none. Name it: click(path, { page }).`,
    );
  }

  #run<T>(page: Page, work: () => Promise<T>): Promise<T> {
    return this.context.life.within(`The page ${page.url()} did not answer.`, quietly(page, work));
  }
}
