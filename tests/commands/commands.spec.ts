// Each command that starts an app: on the bridge here, and on the build's own renderer under test:native.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, mergeTests } from "@playwright/test";
import { PNG } from "pngjs";
import { STARTED, test as withRun } from "../debugger/support.ts";
import { test as withAgent } from "../mcp/support.ts";
import { cli, makeApp, writeFiles } from "../support/apps.ts";

const test = mergeTests(withRun, withAgent);
test.describe.configure({ timeout: 240_000 });

const FLAGS = process.env.ELECTROBUN_RUNTIME === "native" ? [] : ["--connect=bridge"];
const bridged = FLAGS.length > 0 || process.env.ELECTROBUN_CONNECT === "bridge";
/** The bridge makes its events in the page. */
const PRESSED = bridged ? "Pressed by a script" : "Pressed by a person";

const FILES = {
  "src/main/index.html": `<body style="background: lime"><button>Press</button><p id="result">Idle</p><script src="index.js"></script>`,
  "src/main/index.ts": `document.querySelector("button").onclick = (event) => {
    document.querySelector("p").textContent = "Pressed by a " + (event.isTrusted ? "person" : "script");
  };`,
  // The flag comes before the config.
  "playwright.config.ts": `export default { testDir: "e2e", use: { electrobun: { connect: ${FLAGS.length ? '"auto"' : undefined} } } };`,
  "e2e/a.spec.ts": `import { expect, test } from "electrobun-driver/test";
    test("presses", async ({ page }) => {
      await page.getByRole("button").click();
      await expect(page.locator("p")).toHaveText("${PRESSED}", { timeout: 3000 });
    });`,
};
const SUITE = `import { BrowserWindow } from "electrobun/bun";
export const allTests = [{ name: "Pressing", category: "Main", interactive: true, async run() {
  const window = new BrowserWindow({ url: "views://main/index.html" });
  await new Promise((resolve) => window.on("close", resolve));
} }];`;

async function passes(args, cwd) {
  const { code, output } = await cli([...args, ...FLAGS], { cwd });
  expect(code, output).toBe(0);
  return output;
}

test("test --coverage counts what a click has run", async () => {
  const cwd = makeApp(FILES);
  expect(await passes(["test", "--coverage"], cwd)).toContain("1 passed");
  expect(readFileSync(join(cwd, "coverage/lcov.info"), "utf8")).toMatch(/main.index\.ts[\s\S]*?DA:2,1/);
});

test("test --watch runs again on a save", async ({ run }) => {
  const cwd = makeApp(FILES);
  const command = run(["test", "--watch", ...FLAGS], cwd);
  await expect.poll(() => command.output, STARTED).toMatch(/1 passed[\s\S]*Waiting for a save/);
  writeFiles(cwd, { "src/main/index.ts": "document.title = 'No handler';" });
  await expect.poll(() => command.output, STARTED).toContain('Received: "Idle"');
});

test("screenshot writes the window", async () => {
  const cwd = makeApp(FILES);
  await passes(["screenshot", "--out=a.png"], cwd);
  const { width, height, data } = PNG.sync.read(readFileSync(join(cwd, "a.png")));
  expect([width, height, ...data.subarray(-4)]).toEqual([400, 300, 0, 255, 0, 255]);
});

test("convert drafts a script that passes", async () => {
  const cwd = makeApp({ ...FILES, "src/tests/index.ts": SUITE });
  expect(await passes(["convert"], cwd)).toContain("1 passed twice");
  expect(readFileSync(join(cwd, "e2e/pressing.spec.ts"), "utf8")).toContain(PRESSED);
});

test("mcp launches and clicks", async ({ connect }) => {
  const agent = await connect(makeApp(FILES), FLAGS);
  await agent.call("launch");
  expect(await agent.click('button "Press"')).toContain(PRESSED);
});

for (const command of ["test", "debug", "convert", "screenshot --out=a.png", "mcp", "manifest validate", "doctor"])
  test(`${command} refuses a wrong --desktop or --connect`, async () => {
    const cwd = makeApp();
    for (const flag of ["--desktop", "--connect"])
      expect(await cli([...command.split(" "), flag, "wrong"], { cwd })).toEqual({
        code: 2,
        output: expect.stringMatching(`${flag} is .*, not "wrong"`),
      });
  });
