import { expect, test } from "@playwright/test";
import { makeSuite, PRELUDE, runSuite } from "./support.ts";

const SUITE = `${PRELUDE}
const acts = {
  tidy: () => open().close(),
  "leaves-window": open,
  "leaves-clipboard": () => Utils.clipboardWriteText("left"),
  last() {},
};
export const allTests = Object.entries(acts).map(([id, act]) =>
  defineTest({ ...about, id, run({ log }) { log(process.pid); act(); } }));`;

async function processesOf(...args: string[]): Promise<string[]> {
  // With no "type" in its package.json, Playwright loads a project's config as CommonJS.
  const folder = makeSuite(SUITE, { "package.json": "{}", "playwright.config.ts": "export default { workers: 1 };" });
  const { code, tests, output } = await runSuite(folder, args);
  expect(code, output).toBe(0);
  return tests.map(({ log }) => log);
}

test("an app serves the next automated test only if the last has left nothing behind", async () => {
  const [tidy, window, clipboard, last] = await processesOf();
  expect(window).toBe(tidy);
  expect(new Set([window, clipboard, last]).size).toBe(3);
});

test("--isolate gives each automated test its own app @slow", async () => {
  expect(new Set(await processesOf("--isolate", "--id=tidy", "--id=last")).size).toBe(2);
});
