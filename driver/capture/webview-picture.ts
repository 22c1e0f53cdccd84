import type { CDPSession, Page } from "playwright-core";
import type { Layer } from "../hooks/tags.ts";
import type { PageState } from "./in-page.ts";
import { Picture } from "./picture.ts";

const sessions = new WeakMap<Page, CDPSession>();

/** What one webview draws, in device pixels, without the webviews over it. */
export async function webviewPicture(layer: Layer, state: PageState, keepAlpha: boolean): Promise<Picture> {
  const { page, renderer } = layer;
  const label = `The picture of ${page.url().slice(0, 200)}`;
  // A second DevTools session does not see a device scale that Playwright's session emulates.
  if (renderer !== "webkitgtk" && state.scale === 1 && !keepAlpha) {
    const session = sessions.get(page) ?? (await page.context().newCDPSession(page));
    sessions.set(page, session);
    const { data } = await session.send("Page.captureScreenshot", { format: "png", optimizeForSpeed: true });
    return Picture.fromPng(Buffer.from(data, "base64"), label);
  }
  // WebKitGTK has no way to leave the background out, and in a transparent window it has none.
  const omitBackground = keepAlpha && renderer !== "webkitgtk";
  return Picture.fromPng(await page.screenshot({ omitBackground, caret: "initial", timeout: 0 }), label);
}
