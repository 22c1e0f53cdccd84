import { test as base } from "electrobun-driver/test";
import { makeApp } from "../support/apps.ts";

const tag = (attributes: string) =>
  `<electrobun-webview ${attributes} style="display: block; width: 200px; height: 60px"></electrobun-webview>`;

/** One window that asks the main process for its id over RPC, with three tags that share a URL. */
const FILES = {
  "src/bun/index.ts": `import { BrowserView, BrowserWindow } from "electrobun/bun";
const rpc = BrowserView.defineRPC({ handlers: { requests: { pid: () => process.pid } } });
new BrowserWindow({ title: "Main", url: "views://main/index.html", frame: { x: 20, y: 20, width: 400, height: 300 }, rpc });`,
  "src/main/index.html": `<head><script defer src="index.js"></script></head><button>Ask</button><output></output>
${tag('src="views://guest/index.html"')}${tag('src="views://guest/index.html" sandbox')}${tag('src="views://guest/index.html" partition="persist:other"')}`,
  "src/main/index.ts": `import { Electroview } from "electrobun/view";
const rpc = Electroview.defineRPC({ maxRequestTime: 30_000, handlers: {} });
window.view = new Electroview({ rpc });
document.querySelector("button").onclick = async () => { document.querySelector("output").textContent = await rpc.request.pid(); };`,
  "src/guest/next.html": "<head></head><h1>Next</h1>",
  "src/guest/index.html": `<head></head><button onclick="this.textContent = 'Pressed'">Press</button>`,
};

let folder: string | undefined;

/** Tests on Electrobun's real library, which `npm run test:native` runs. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  electrobun: ({}, use) => {
    base.skip(
      process.env.ELECTROBUN_RUNTIME !== "native",
      'Needs upstream: it needs a native build. "npm run test:native" runs it.',
    );
    folder ??= makeApp(FILES);
    return use({ app: folder });
  },
});

/** The ids that a page's tags have, and those that the pages found for them have. */
export async function tagIds(app, page) {
  const tags = await page.locator("electrobun-webview").all();
  const found = [];
  for (const tag of tags) found.push(await (await app.webview(tag)).evaluate("__electrobunWebviewId"));
  return { found, wanted: await Promise.all(tags.map((tag) => tag.evaluate(({ webviewId }) => webviewId))) };
}
