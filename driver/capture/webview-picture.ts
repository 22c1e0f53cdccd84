import type { CDPSession, Page } from "playwright-core";
import { onWhite } from "../image/compose.ts";
import { Picture } from "../image/picture.ts";
import type { Layer } from "../pages/tags.ts";

const sessions = new WeakMap<Page, CDPSession>();

/** What one webview draws, in device pixels, without the webviews over it. `begun` is a `quickPng` that still holds. */
export async function webviewPicture(
  { page, renderer }: Layer,
  { scale, keepAlpha, begun }: { scale: number; keepAlpha: boolean; begun?: Promise<Buffer> },
): Promise<Picture> {
  // On the headless runtime, device scale and transparency exist only in Playwright's own DevTools session.
  const isWebKit = page.context().browser()?.browserType().name() === "webkit";
  const isEmulated = renderer === "chromium" && !isWebKit && (scale !== 1 || keepAlpha);
  const png =
    isEmulated || isWebKit
      ? page.screenshot({ omitBackground: isEmulated && keepAlpha, caret: "initial", timeout: 0 })
      : (begun ?? quickPng(page));
  const picture = Picture.fromPng(await png, `The picture of ${page.url().slice(0, 200)}`);
  // CEF leaves a page with no background transparent in its picture, and white on the screen.
  return renderer === "cef" && !keepAlpha ? new Picture(picture, async () => onWhite(await picture.pixels())) : picture;
}

/** Half of the time of Playwright's screenshot goes into compressing it, which Chromium can be told to hurry. */
export async function quickPng(page: Page): Promise<Buffer> {
  const session = sessions.get(page) ?? (await page.context().newCDPSession(page));
  sessions.set(page, session);
  const { data } = await session.send("Page.captureScreenshot", { format: "png", optimizeForSpeed: true });
  return Buffer.from(data, "base64");
}
