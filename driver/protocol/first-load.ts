/** The calls with which the driver holds a native webview until its page is set up. */
export {};

declare module "./calls.ts" {
  interface Questions {
    /** Answered once the driver is ready for a webview. One that it holds loads nothing until `releaseWebview`. */
    holdsNextWebview(): boolean;
  }
  interface Requests {
    releaseWebview(id: number): void;
  }
}
