import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { test as base, expect } from "electrobun-driver/test";
import { ROOT } from "./apps.ts";

export const LAB = join(ROOT, "tests", "lab");

export { expect };

/** Tests on the app in `tests/lab`, on whichever runtime the environment names. */
export const test = base.extend({
  electrobun: { app: LAB },

  /** The data of each event of this name that the app itself has got. */
  seen: ({ app }, use) =>
    use((name: string) =>
      app.evaluate((_, name) => lab.seen.flatMap(([event, data]) => (event === name ? [data] : [])), name),
    ),

  /** Adds a webview tag with these attributes to the lab's page, and returns it with its own page. */
  addTag: ({ app, page }, use) =>
    use(async (attributes = 'src="views://other/one.html"') => {
      const html = `<electrobun-webview style="width: 200px; height: 100px" ${attributes}></electrobun-webview>`;
      const count = await page.locator("#tags").evaluate((tags, html) => {
        tags.insertAdjacentHTML("beforeend", html);
        return tags.children.length;
      }, html);
      const tag = page.locator("electrobun-webview").nth(count - 1);
      return { tag, guest: await app.webview(tag) };
    }),

  /** The origin of a small site on loopback. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  site: async ({}, use) => {
    const server = createServer(({ url, headers }, response) => {
      if (url === "/file")
        response.writeHead(200, { "content-disposition": 'attachment; filename="report.txt"' }).end("Report");
      else if (url === "/broken")
        response
          .writeHead(200, { "content-disposition": "attachment", "content-length": 1e6 })
          .write("x".repeat(5000), () => response.destroy());
      else if (url === "/redirect") response.writeHead(302, { location: "/target" }).end();
      else
        response
          .writeHead(200, { "content-type": "text/html" })
          .end(`<head></head><h1>${url}</h1><p>${headers.cookie ?? ""}</p>`);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});

/** For a refusal: a wait that is meant to run out. */
export const BRIEF = { timeout: 300 };

export const onLinuxNative = (app) => app.runtime === "native" && process.platform === "linux";
export const generationOf = (app) => Number.parseInt(app.info.electrobunVersion, 10);
