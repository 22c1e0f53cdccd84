/** `page.setViewportSize`. Playwright's would lay the page out in a size that its window does not have. */
import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet } from "../core/life.ts";
import { describeSize, type Size } from "../image/geometry.ts";
import { quietly } from "../playwright/quietly.ts";
import { checkNumbers } from "./screen.ts";
import { BrowserWindow } from "./windows.ts";

/** A renderer does not announce that it has followed its window. */
const POLL_MS = 25;

async function sizeOf(page: Page): Promise<Size> {
  return page.viewportSize() ?? quietly(page, () => page.evaluate(() => ({ width: innerWidth, height: innerHeight })));
}

/** Has each page's `setViewportSize` resize its window, as a person would. */
export function tieViewportsToWindows(context: Context): void {
  context.scene.onShown.push((webview) => {
    const { page } = webview.shown;
    const resize = async (size: Size) => {
      checkNumbers("setViewportSize", { width: size?.width, height: size?.height });
      if (!context.scene.isMain(webview) || !webview.autoResize)
        throw new Error(
          "page.setViewportSize: this webview does not fill a window. Resize its tag, or give it another frame.",
        );
      const window = new BrowserWindow(context, webview.windowId);
      const [frame, now] = [await window.frame(), await sizeOf(page)];
      // On some systems a frame includes the title bar.
      const [width, height] = [size.width + frame.width - now.width, size.height + frame.height - now.height];
      // 1.x keeps a WebKitGTK window from shrinking until its view has been given a size.
      if (webview.shown.renderer === "webkitgtk" && !(Number.parseInt(context.info.electrobunVersion, 10) >= 2))
        context.channel.send("commandWebview", webview.id, ["resizeWebview", 0, 0, size.width, size.height, "[]"]);
      await window.resize(width, height);
      const got = await window.frame();
      if (got.width !== Math.trunc(width) || got.height !== Math.trunc(height))
        throw new Error(
          `page.setViewportSize: the app has made its window ${describeSize(got)} instead. To test that, use app.browserWindow(page).resize().`,
        );
      const followed = async () => {
        const { width, height } = await sizeOf(page);
        if (width !== Math.trunc(size.width) || height !== Math.trunc(size.height))
          notYet(`The window was resized, and its page is ${describeSize({ width, height })}.`);
      };
      await context.life.until(followed, { poll: POLL_MS });
    };
    page.setViewportSize = (size) => context.hook("page.setViewportSize", () => resize(size));
  });
}
