/** What an app's events hand to a script. The hooks make these, and the rest of the driver only passes them on. */

import type { Page } from "playwright-core";
import type { MenuItem, RpcDirection } from "../protocol/shapes.ts";
import type { Fault } from "./faults.ts";
import type { WaitOptions } from "./life.ts";

/** A native dialog. The app waits until it is answered, except for one that `window.print()` has opened. */
export interface Dialog {
  readonly kind: "message" | "open" | "print";
  readonly title: string;
  readonly message: string;
  readonly detail: string;
  /** "info", "warning", "error" or "question" for a message box; "permission" for Electrobun's prompt on Linux. */
  readonly type: string;
  readonly buttons: string[];
  readonly defaultId: number;
  readonly cancelId: number;
  readonly startingFolder: string;
  /** Extensions joined by commas, or "*". */
  readonly allowedFileTypes: string;
  readonly canChooseFiles: boolean;
  readonly canChooseDirectory: boolean;
  readonly allowsMultipleSelection: boolean;
  /** Presses a button of a message box or a print dialog: by its label, by its index, or the default one. */
  accept(button?: string | number): Promise<void>;
  /** Picks files or folders in a file dialog. They need not exist, but the dialog's options must allow them. */
  choose(paths: string | string[]): Promise<void>;
  /** Closes the dialog, as Escape does. */
  dismiss(): Promise<void>;
  toString(): string;
}

/** Labels joined by ">", or a list of labels and of positions among the visible items. */
export type MenuPath = string | readonly (string | number)[];

export interface MenuClickOptions extends WaitOptions {
  /** The webview that a role such as "paste" or "close" acts on. By default the one that has the focus. */
  page?: Page;
}

export interface Menu {
  items(): Promise<MenuItem[]>;
  /**
   * Picks an item, such as "File > Save", once it is there and enabled. The `quit` role takes effect, as do those for
   * windows and common editing. Any other role is an error.
   */
  click(path: MenuPath, options?: MenuClickOptions): Promise<void>;
  /** Picks the item that has these keys, in any spelling, once it is there and enabled. */
  press(accelerator: string, options?: MenuClickOptions): Promise<void>;
}

/** A context menu that the app has opened. It closes on a click, on `dismiss`, and when the next one opens. */
export interface ContextMenu extends Menu {
  /** Closes it without a pick. */
  dismiss(): Promise<void>;
}

export const NAVIGATIONS = [
  "will-navigate",
  "did-commit-navigation",
  "did-navigate",
  "did-navigate-in-page",
  "dom-ready",
  "new-window-open",
] as const;

export interface FromWebview {
  webviewId: number;
  /** Absent for what happens before the webview's first page is there. */
  page?: Page;
}

/** A navigation event, as the app receives it. */
export interface Navigation extends FromWebview {
  event: (typeof NAVIGATIONS)[number];
  url: string;
  /** For "will-navigate": whether the navigation rules let it through. */
  allowed?: boolean;
}

export interface Download extends FromWebview {
  status: "started" | "progress" | "completed" | "failed";
  filename?: string;
  path?: string;
  /** 0 to 100. */
  progress?: number;
  error?: string;
}

export interface RpcMessage {
  type: "request" | "response" | "message";
  direction: RpcDirection;
  /** The name of the request or message. A response has that of its request. */
  method: string;
  /** The arguments of a request or message. A response has those of its request. */
  params?: unknown;
  /** What a response returned. */
  result?: unknown;
  /** Why a response failed. */
  error?: string;
  /** Set when `params` and `result` were too large or too deep to copy. */
  omitted?: true;
  webviewId: number;
  page?: Page;
}

export interface TimelineEntry {
  /** Milliseconds since 1970. */
  time: number;
  /** The feature, such as "window", "dialog", "rpc" or "console". */
  kind: string;
  text: string;
  /** Set where the entry tells of a fault. */
  fault?: Fault["kind"];
}
