/** What a person does and sees in more than one playground. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Browser, CDPSession, Locator, Page } from "@playwright/test";
import type { App, Point, Rect } from "electrobun-driver";
import { expect } from "electrobun-driver/test";
import { PNG } from "pngjs";

/** A window of our own, on a page of the Kitchen Sink that does nothing by itself. */
export async function openAnotherWindow(app: App): Promise<Page> {
  await app.evaluate(({ BrowserWindow }) => {
    const frame = { x: 700, y: 200, width: 300, height: 200 };
    new BrowserWindow({ title: "Another window", url: "views://test-harness/index.html", renderer: "cef", frame });
  });
  return app.window({ title: "Another window" });
}

/** Asks the browser that draws the page, such as for its processes. */
export function browserOf(page: Page): Promise<CDPSession> {
  return (page.context().browser() as Browser).newBrowserCDPSession();
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** The playgrounds put the newest line of their log first. */
export function newestEntry(page: Page): Locator {
  return page.locator(".log-entry").first();
}

export async function closeWith(button: Locator): Promise<void> {
  const page = button.page();
  // The window may be gone before the click is acknowledged.
  await button.click().catch((error) => (page.isClosed() ? undefined : Promise.reject(error)));
  await expect.poll(() => page.isClosed(), "the button closes the window").toBe(true);
}

/** macOS draws a window's frame by its style mask, and the other systems by the title bar's style. */
const STYLE_MASKS = {
  default: ["Titled", "Closable", "Miniaturizable", "Resizable"],
  hidden: ["Closable", "Miniaturizable", "Resizable", "FullSizeContentView"],
};

/** The window has opened as its test's body asked. */
export async function expectWindow(
  app: App,
  page: Page,
  title: string,
  frame: Partial<Rect>,
  { titleBar = "default", alwaysOnTop = true }: { titleBar?: keyof typeof STYLE_MASKS; alwaysOnTop?: boolean } = {},
): Promise<void> {
  await expect(page).toHaveWindowTitle(title);
  await expect(page).toHaveWindowFrame(frame);
  await expect(page).toHaveWindowState({ visible: true, maximized: false, fullScreen: false });
  // A GTK window does not report that it is above the others.
  if (app.info.picturesAs !== "webkitgtk") await expect(page).toHaveWindowState({ alwaysOnTop });
  expect(await app.browserWindow(page).titleBarStyle(), "the title bar").toBe(titleBar);
  expect(await app.browserWindow(page).styleMask(), "the window's frame").toEqual(STYLE_MASKS[titleBar]);
  const size = () => page.evaluate(() => [innerWidth, innerHeight]);
  await expect.poll(size, "the page fills its window").toEqual([frame.width, frame.height]);
}

/**
 * A stylesheet's drag regions have to work on system webviews too. WebKit drops the properties that declare one, so
 * this keeps Chromium from telling them to the preload.
 */
export function readStylesLikeWebKit(page: Page): Promise<void> {
  return page.evaluate(() => {
    const { getPropertyValue } = CSSStyleDeclaration.prototype;
    CSSStyleDeclaration.prototype.getPropertyValue = function (name) {
      return /^(-webkit-app-region|app-region|window-drag)$/.test(name) ? "" : getPropertyValue.call(this, name);
    };
  });
}

export async function expectToDrag(app: App, handle: Locator, position?: Point): Promise<void> {
  const window = app.browserWindow(handle.page());
  const { x, y } = await window.frame();
  await window.drag(handle, { x: 40, y: 30 }, { position });
  await expect(handle.page()).toHaveWindowFrame({ x: x + 40, y: y + 30 });
}

export async function expectNotToDrag(app: App, handle: Locator): Promise<void> {
  await handle.hover();
  const dragged = app.browserWindow(handle.page()).drag(handle, { x: 40, y: 30 }, { timeout: 3000 });
  await expect(dragged, "the window stays where it is").rejects.toThrow("is not in a drag region");
}

/** A point of the window, at this offset from the element's top left corner. */
export function pointIn(element: Locator, offset: Point): Promise<Point> {
  return element.evaluate((node, { x, y }) => {
    const box = node.getBoundingClientRect();
    return { x: Math.round(box.x + x), y: Math.round(box.y + y) };
  }, offset);
}

/** The colour that a person sees at a point of the window: `#rrggbb`, or `#rrggbbaa` where the desktop shows through. */
export async function colorAt(app: App, page: Page, point: Point): Promise<string> {
  const { data } = PNG.sync.read(await app.screenshot(page, { clip: { ...point, width: 1, height: 1 } }));
  return `#${data.toString("hex", 0, data[3] === 255 ? 3 : 4)}`;
}

/** Makes empty files, and folders for names that end in a slash, in the app's home. Returns their paths. */
export async function makeInHome(app: App, ...names: string[]): Promise<string[]> {
  const home = await homeOf(app);
  return names.map((name) => {
    const path = resolve(home, name);
    mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!name.endsWith("/")) writeFileSync(path, "");
    return path;
  });
}

/** Each launch has a home of its own. */
export function homeOf(app: App): Promise<string> {
  return app.evaluate(({ Utils }) => Utils.paths.home);
}
