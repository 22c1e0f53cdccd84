/** The calls with which the driver holds a native webview until its page is set up. */

/** Where the driver sends a held view, and stops it on the way. The app hears nothing of that. */
export const WAKE_URL = "http://127.0.0.1:0/electrobun-driver";

declare module "./calls.ts" {
  interface Questions {
    /** Answered once the driver is ready for a webview. With a URL, it begins there and stays until `releaseWebview`. */
    standInUrl(): string | null;
  }
  interface Reports {
    webviewHeld(id: number): void;
  }
  interface Requests {
    releaseWebview(id: number): void;
  }
}
