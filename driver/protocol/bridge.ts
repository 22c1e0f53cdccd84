/** The bridge reaches webviews that have no debugging endpoint. It has a channel of its own, to a Worker of its own. */

/** The event under which a page posts to Electrobun's event bridge. The app never gets one. */
export const BRIDGE_EVENT = "electrobun-driver";

/** Where the script has its webview's id, as an expression. */
export const WEBVIEW_ID = "$WEBVIEW_ID";

export interface BridgeSettings {
  socket: string;
  token: string;
  /** Begins what the script posts. A page does not know it. */
  key: string;
  /** Runs first in each document. */
  script: string;
  /** Whether the windows are CEF's, which on Linux are not GTK's. */
  cef: boolean;
}

/**
 * In base64: a PNG of the webview alone, or its whole window as deflated rows of blue, green, red and a spare byte. On
 * Linux it names the window, and the driver reads it.
 */
export type ViewPicture =
  { png: string } | { width: number; height: number; bgrx: string } | { display: string; xWindow: number };

export interface BridgeReports {
  fromView(id: number, text: string): void;
  /** The process that draws it has ended. */
  viewCrashed(id: number): void;
}

export interface BridgeRequests {
  runInView(id: number, script: string): void;
  /** Adds a script to the start of each later document. */
  preloadInView(id: number, script: string): void;
  pictureOfView(id: number): ViewPicture;
}
