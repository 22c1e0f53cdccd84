import type { CDPSession, Page } from "playwright-core";
import type { Layer } from "../hooks/tags.ts";
import { Picture } from "./picture.ts";

const sessions = new WeakMap<Page, CDPSession>();

/** What one webview draws, in device pixels, without the webviews over it. `begun` is a `quickPng` that still holds. */
export async function webviewPicture(
  { page, renderer }: Layer,
  { scale, keepAlpha, begun }: { scale: number; keepAlpha: boolean; begun?: Promise<Buffer> },
): Promise<Picture> {
  // A second DevTools session does not see a device scale that Playwright's session emulates.
  const isQuick = renderer !== "webkitgtk" && scale === 1 && !keepAlpha;
  // WebKitGTK has no way to leave the background out, and in a transparent window it has none.
  const omitBackground = keepAlpha && renderer !== "webkitgtk";
  const png = isQuick ? (begun ?? quickPng(page)) : page.screenshot({ omitBackground, caret: "initial", timeout: 0 });
  return Picture.fromPng(await png, `The picture of ${page.url().slice(0, 200)}`);
}

/** Half of the time of Playwright's screenshot goes into compressing it, which Chromium can be told to hurry. */
export async function quickPng(page: Page): Promise<Buffer> {
  const session = sessions.get(page) ?? (await page.context().newCDPSession(page));
  sessions.set(page, session);
  const { data } = await session.send("Page.captureScreenshot", { format: "png", optimizeForSpeed: true });
  return Buffer.from(data, "base64");
}
