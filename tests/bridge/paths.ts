// Runs a spec's tests twice: with the renderer's own input, and on the bridge. `test:native` adds WebKitGTK and CEF.
import { test as base } from "@playwright/test";
import { type App, electrobun } from "electrobun-driver";
import { makeApp } from "../support/apps.ts";

export const PATHS = [
  ["the renderer's input", "auto"],
  ["the bridge", "bridge"],
];

const MAIN = `import { BrowserWindow } from "electrobun/bun";
new BrowserWindow({ url: "views://main/index.html", frame: { x: 20, y: 20, width: 700, height: 500 } });`;

/** A `test` whose `page` is the one window of an app that the worker keeps. It is loaded again for each test. */
export function testOn(connect: string, files: Record<string, string> = {}) {
  // biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  return base.extend<object, { app: App }>({
    app: [
      async ({}, use) => {
        const { ELECTROBUN_RUNTIME: runtime = "headless", ELECTROBUN_BUNDLE: bundle } = process.env;
        const folder = makeApp({
          "src/bun/index.ts": MAIN,
          "src/main/index.html": "<!doctype html><head></head><body></body>",
          ...files,
        });
        await using app = await electrobun.launch({ app: folder, runtime, bundle, connect });
        await use(app);
      },
      { scope: "worker" },
    ],
    async page({ app }, use) {
      const page = await app.firstWindow();
      await page.waitForLoadState();
      page.setDefaultTimeout(20_000);
      await page.mouse.move(690, 490);
      await page.reload();
      await use(page);
    },
  });
  // biome-ignore-end lint/correctness/noEmptyPattern: as above
}
