import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";

const PAGE = `<script type="module" src="index.js"></script>
<header class="electrobun-webkit-app-region-drag">Title bar</header>
<button id="grow">Grow</button> <button id="renew">Renew</button>
<electrobun-webview src="views://main/tag.html" style="display: block; margin-top: 3000px; height: 50px"></electrobun-webview>`;

const VIEW = `import { Electroview } from "electrobun/view";
const { rpc } = new Electroview({ rpc: Electroview.defineRPC({ handlers: {} }) });
for (const button of document.querySelectorAll("button")) button.onclick = () => rpc.request[button.id]();`;

const SUITE = `import { BrowserView, BrowserWindow } from "electrobun/bun";
async function run() {
  const requests = { grow: () => (window.isMaximized() ? window.unmaximize() : window.maximize()), renew() {} };
  const rpc = BrowserView.defineRPC({ handlers: { requests } });
  const frame = { x: 100, y: 100, width: 400, height: 300 };
  const window = new BrowserWindow({ url: "views://main/index.html", frame, rpc });
  await new Promise((resolve) => window.on("close", resolve));
}
export const allTests = [{ name: "Chrome", category: "Main", interactive: true, run }];`;

test("a draft drags, switches back, awaits a silent request and scrolls to a tag", { tag: "@slow" }, async () => {
  test.setTimeout(300_000);
  const cwd = makeApp({
    "src/main/index.html": PAGE,
    "src/main/index.ts": VIEW,
    "src/main/tag.html": `<button onclick="heard.textContent = 'Waved'">Wave</button> <span id="heard"></span>`,
    "src/tests/index.ts": SUITE,
  });
  expect((await cli(["convert"], { cwd })).output).toContain("Drafted 1 of 1 test, and 1 passed twice in a row.");
  const draft = readFileSync(join(cwd, "e2e/chrome.spec.ts"), "utf8");
  expect(draft).toMatch(/\.drag\(.*\n.*toHaveWindowFrame\(\{ x: 140, y: 130 \}\)/);
  expect(draft).toMatch(/maximized: true.*maximized: false/s);
  expect(draft).toMatch(/rpc\.waitFor\(.*"renew".*\n.*"Renew".*\n\s*await answered;/);
  expect(draft).toMatch(/scrollIntoViewIfNeeded\(\);.*"Wave".*"Waved"/s);
});
