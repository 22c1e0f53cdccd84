import { expect, test } from "@playwright/test";
import { lineWith, makeSuite, type Run, runSuite } from "./support.ts";

const FRAMEWORK = `
let count = 0;
export const defineTest = (test) => ({ interactive: false, timeout: 10000, ...test, id: \`test-\${++count}\` });
export function expect(actual) {
  return { toBe(expected) {
    if (actual !== expected) throw Object.assign(new Error(\`Got \${actual}\`), { name: "AssertionError" });
  } };
}`;

const SUITE = `
import { BrowserWindow, Utils } from "electrobun/bun";
import { defineTest, expect } from "./framework.ts";
const url = "views://main/index.html";
const closed = () => new Promise((resolve) => new BrowserWindow({ url }).on("close", resolve));
export const allTests = [
  defineTest({ name: "Window size", category: "Windows", async run({ createWindow }) {
    const { window } = await createWindow({ url, width: 320 });
    expect(window.getSize().width).toBe(320);
  } }),
  defineTest({ name: "Wrong sum", category: "Sums", async run() {
    expect(1 + 1).toBe(3);
  } }),
  defineTest({ name: "Only elsewhere", category: "Sums", async run({ log }) { log("Skipping: not this system"); } }),
  defineTest({ name: "Window size", category: "Windows (Interactive)", interactive: true, async run({ showInstructions, log }) {
    await showInstructions(["Look", "Close the window"]);
    await closed();
    log("Closed");
  } }),
  defineTest({ name: "Verified", category: "Old", interactive: true, async run({ createWindow, waitForUserVerification, log }) {
    await createWindow({ url });
    log((await waitForUserVerification()).action);
  } }),
  defineTest({ name: "Action", category: "Old", interactive: true, async run({ waitForUserAction, log }) {
    log(JSON.stringify(await waitForUserAction(["Wave"])));
  } }),
  defineTest({ name: "Dialog at once", category: "New", interactive: true, instructions: ["Answer"], async run({ log }) {
    log("Answer " + (await Utils.showMessageBox({ message: "Sure?", buttons: ["No", "Yes"] })).response);
  } }),
];`;

const SCRIPTS = `
import { automate, expect } from "electrobun-driver/test";
automate("Window size", async ({ page, person }) => {
  expect(await person.instructions()).toEqual(["Look", "Close the window"]);
  await expect(page.locator("#result")).toHaveText("Idle");
});
automate("verified", async ({ page }) => { await expect(page.locator("#result")).toHaveText("Idle"); });
automate("Action", async ({ person }) => { expect(await person.instructions()).toEqual(["Wave"]); });
automate("Dialog at once", async ({ app, person }) => {
  app.once("dialog", (dialog) => dialog.accept("Yes"));
  await person.waitForEnd();
  expect([await person.instructions(), await person.log()]).toEqual([["Answer"], ["Answer 1"]]);
});`;

// One run serves them all, because each costs seconds.
test.describe.configure({ mode: "default" });
let folder: string;
let run: Run;
const line = (text: string) => lineWith(folder, "src/tests/index.ts", text);

test.beforeAll(async () => {
  // With no "type" in package.json, as in many apps, Playwright loads the scripts as CommonJS.
  folder = makeSuite(SUITE, {
    "package.json": "{}",
    "src/tests/framework.ts": FRAMEWORK,
    "e2e/scripts.spec.ts": SCRIPTS,
  });
  run = await runSuite(folder, ["--workers=1"]);
});

test("a Kitchen Sink test makes its window with createWindow", () => {
  expect(run.of("windows-window-size")).toMatchObject({ status: "passed", line: line('"Windows"') });
});

test("a failure in the suite's own expect points at the test, not into the framework", () => {
  expect(run.of("wrong-sum")).toMatchObject({ status: "failed", errorAt: { line: line("1 + 1") } });
});

test("a test that passes by logging a skip is listed as not verified", () => {
  expect(run.output).toContain("passed, but logged a skip: only-elsewhere");
});

test("a name means the interactive test, whose window is closed when its script has passed", () => {
  expect(run.of("windows-interactive-window-size")).toMatchObject({ status: "passed", log: "Closed" });
});

test("both ways in which 1.x asks for a verdict get the script's", () => {
  expect(run.of("verified")).toMatchObject({ status: "passed", log: "pass" });
  expect(run.of("action")).toMatchObject({ status: "passed", log: '{"passed":true,"notes":""}' });
});

test("a 2.x test, which has no Start, begins after the script's first lines", () => {
  expect(run.of("dialog-at-once").status).toBe("passed");
});
