import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";

const PAGE = `<script type="module" src="index.js"></script>
<header class="electrobun-webkit-app-region-drag">Title bar</header>
<button id="grow">Grow</button> <button id="renew">Renew</button>
<button onclick="notice.textContent = 'Copied'; setTimeout(() => (notice.textContent = ''), 3000)">Copy</button>
<button onclick="diary.textContent += 'Rang\\n'">Ring</button> <button onclick="diary.textContent += 'Rang\\n'">Chime</button>
<button onclick="tag = document.querySelector('electrobun-webview'); tag.outerHTML = tag.outerHTML">Replace</button>
<button id="retire">Retire</button> <p id="notice"></p> <pre id="diary"></pre>
<electrobun-webview src="views://main/tag.html" style="display: block; margin-top: 3000px; height: 50px"></electrobun-webview>`;

const VIEW = `import { Electroview } from "electrobun/view";
const { rpc } = new Electroview({ rpc: Electroview.defineRPC({ handlers: {} }) });
for (const button of document.querySelectorAll("button[id]")) button.onclick = () => rpc.request[button.id]();`;

const SUITE = `import { BrowserView, BrowserWindow, Tray } from "electrobun/bun";
async function run({ log }) {
  const tray = new Tray({ title: crypto.randomUUID().replaceAll("-", "") });
  const requests = { grow: () => (window.isMaximized() ? window.unmaximize() : window.maximize()), renew() {} };
  requests.retire = () => tray.remove();
  const rpc = BrowserView.defineRPC({ handlers: { requests } });
  const frame = { x: 100, y: 100, width: 400, height: 300 };
  const window = new BrowserWindow({ url: "views://main/index.html", frame, rpc });
  log("Set up");
  await new Promise((resolve) => window.on("close", resolve));
}
export const allTests = [{ name: "Chrome", category: "Main", interactive: true, run }];`;

test("a draft drags, switches back, scrolls to a tag and awaits each effect", { tag: "@slow" }, async () => {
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
  expect(draft, "the body is ready before the first action").toMatch(/"Set up".*\.drag\(/s);
  expect(draft, "a timer is waited out").toMatch(/"Copy".*"#notice"\)\)\.toBeEmpty\(\).*"Ring"/s);
  expect(draft, "a line that comes again counts").toMatch(/"Chime".*\n.*toContainText\(\/Rang\.\*Rang\/s\)/);
  expect(draft, "a new tag is awaited").toMatch(/"Replace".*\n.*tag2 = .*\n.*expect\(tag2\).toHaveWebviewState/);
  expect(draft, "a tray goes, whatever its title was").toMatch(/"Retire".*\n.*not\.toHaveTray\(\)/);
});
