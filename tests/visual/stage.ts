import { test as base, type Page } from "@playwright/test";
import { type App, electrobun } from "electrobun-driver";
import { launchOptions } from "../../dist/src/config/launch-options.js";
import { makeApp } from "../support/apps.ts";
import { read } from "./pictures.ts";

export const RED = "#ff0000";
export const GREEN = "#008000";
export const BLUE = "#0000ff";
export const WHITE = "#ffffff";

const view = (style: string) =>
  `<!doctype html><html><head><style>html { overflow: hidden } body { margin: 0; font: 16px sans-serif } ${style}</style></head><body></body></html>`;

/** Launches an app with one empty 400×300 window, which a test fills. */
export function launchStage(options = {}, windowOptions = ""): Promise<App> {
  const folder = makeApp({
    "src/bun/index.ts": `import { BrowserWindow } from "electrobun/bun";
      const frame = { x: 0, y: 0, width: 400, height: 300 };
      new BrowserWindow({ title: "Stage", url: "views://main/index.html", frame, ${windowOptions} });`,
    "src/main/index.html": view(""),
    "src/main/guest.html": view("body { height: 100vh }"),
  });
  return electrobun.launch(launchOptions(options, folder));
}

/** The style that puts an element at `x, y, width, height`. */
export const at = (...[x, y, width, height]: number[]) =>
  `position: absolute; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px;`;

export const box = (style: string, colour: string, attributes = "") =>
  `<div style="${style} background: ${colour}" ${attributes}></div>`;

export class Stage {
  constructor(
    readonly app: App,
    readonly page: Page,
  ) {}

  static async open(app: App): Promise<Stage> {
    return new Stage(app, await app.firstWindow());
  }

  async add(html: string, page = this.page): Promise<void> {
    await page.locator("body").evaluate((body, html) => body.insertAdjacentHTML("beforeend", html), html);
  }

  /** Adds a webview tag whose page has one colour, and gives that page. */
  async tag(style: string, colour: string, { attributes = "", host = this.page } = {}): Promise<Page> {
    const renderer = this.app.info.defaultRenderer;
    const source = `src="views://main/guest.html" renderer="${renderer}"`;
    await this.add(
      `<electrobun-webview ${source} style="${style} background: none" ${attributes}></electrobun-webview>`,
      host,
    );
    const guest = await this.app.webview(host.locator("electrobun-webview").last());
    await guest.waitForURL(/guest/);
    await guest.evaluate((colour) => document.body.style.setProperty("background", colour), colour);
    return guest;
  }

  async look(target = this.page, options = {}) {
    return read(await this.app.screenshot(target, options));
  }

  async clear(): Promise<void> {
    // Electrobun leaves the tags inside a tag behind when it removes that one, so the innermost go first.
    for (const page of [...this.app.webviews().reverse(), this.page]) {
      await page.evaluate(() => {
        document.body.replaceChildren();
        scrollTo(0, 0);
      });
    }
    await base.expect.poll(() => this.app.webviews().length, { intervals: [10] }).toBe(0);
  }
}

/** Launching costs more than any of these tests, so they share an app and each starts with an empty window. */
export const test = base.extend<{ stage: Stage }, { sharedStage: Stage }>({
  sharedStage: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const app = await launchStage();
      await use(await Stage.open(app));
      await app.close();
    },
    { scope: "worker", timeout: 60_000 },
  ],
  stage: async ({ sharedStage }, use) => {
    await sharedStage.clear();
    await use(sharedStage);
  },
});
