/** The calls with which the driver holds a native webview until its page is set up. */
export {};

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
