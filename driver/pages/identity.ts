/** What a page says about the webview that it is in. */
import type { Page } from "playwright-core";
import { quietly } from "../playwright/quietly.ts";
import type { Rect } from "../protocol/shapes.ts";

const STAMP = `Symbol.for("electrobun-driver.webview")`;

export interface Identity {
  /** Missing where Electrobun's preload has not run: before the page's head, on error pages, in what is not HTML. */
  id?: number;
  windowId?: number;
  url: string;
  title: string;
  loading: boolean;
  sandbox: boolean;
  frame: Rect;
}

const IDENTITY = `({
  id: window.__electrobunWebviewId ?? window[${STAMP}],
  windowId: window.__electrobunWindowId,
  url: location.href,
  title: document.title,
  loading: document.readyState === "loading",
  sandbox: !window.__electrobunSecretKeyBytes,
  frame: { x: screenX, y: screenY, width: innerWidth, height: innerHeight },
})`;

/** Undefined while the page is between two documents. */
export function identify(page: Page): Promise<Identity | undefined> {
  return quietly(page, () => page.evaluate<Identity>(IDENTITY)).catch(() => undefined);
}

/** A script that gives a document its webview's id, where the preload has not. */
export function stamp(id: number): string {
  return `void Object.defineProperty(window, ${STAMP}, { value: ${id}, configurable: true })`;
}
