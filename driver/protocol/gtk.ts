/** With WebKitGTK the driver has a channel to GTK's own thread, which answers also while the app's is busy. */
import type { Point } from "./shapes.ts";

export interface GtkSettings {
  socket: string;
  token: string;
}

/** A page answers each of its inspectors with what was meant for any, so these calls are not carried out. */
export const OPENS_DEVTOOLS = ["webviewOpenDevTools", "webviewToggleDevTools"];

/** Points are in a page's CSS pixels. `state` is GDK's mask of the modifiers and buttons that are down. */
export type GtkInput = { state: number } & (
  | { type: "move"; at: Point }
  | { type: "down" | "up"; at: Point; button: number; clickCount: number }
  | { type: "wheel"; at: Point; by: Point }
  | { type: "keydown" | "keyup"; keycode: number; key: string; code: string }
);

export interface GtkReports {
  /** The view's renderer has died, of which the inspector says nothing. */
  gtkViewCrashed(view: number): void;
}

/** `view` is what `adoptGtkView` gave. A request to a view that has closed does nothing. */
export interface GtkRequests {
  /** Finds a view by the id of its WebKit page, or gives 0. One that is to get input stays focused from then on. */
  adoptGtkView(pageId: number, forInput: boolean): number;
  sendToGtkView(view: number, input: GtkInput): void;
  insertInGtkView(view: number, text: string): void;
  /**
   * How many moves of the drag and drop that is under way have reached their window, or lie outside it. It is answered
   * once the X server has had what came before. WebKit heeds no move of a drag that is "empty" of data.
   */
  movesOfGtkDrag(): number | "empty" | undefined;
  /** Makes a blank view that is in no window of the app's. */
  openGtkView(): number;
  closeGtkView(view: number): void;
}
