import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "@playwright/test";
import { cli, userEnv } from "../support/apps.ts";
import { makeSuite, PRELUDE, readReport, runSuite } from "./support.ts";

const SUITE = `${PRELUDE}
export const allTests = [
  defineTest({ ...about, id: "tray-title", apiSurface: ["Tray.setTitle"], run() {} }),
  defineTest({ ...about, id: "tray-all", category: "Menus", apiSurface: ["Tray"], run() {} }),
  defineTest({ ...played, id: "scripted", category: "Menus", apiSurface: ["Utils"], run: verified }),
];`;
const SPEC = `
import { automate, expect, test } from "electrobun-driver/test";
test("a plain spec", () => {});
automate("scripted", async ({ page }) => { await expect(page.locator("#result")).toHaveText("Idle"); });`;

function playwright(cwd: string, args: string[], env = {}) {
  const program = createRequire(import.meta.url).resolve("@playwright/test/cli");
  return promisify(execFile)(process.execPath, [program, ...args], { cwd, env: userEnv(env) });
}

test("--api and --category leave only the tests that match both", async () => {
  const folder = makeSuite(SUITE, { "e2e/a.e2e.ts": SPEC });
  const { tests } = await runSuite(folder, ["--list", "--api", "Tray.setTitle", "--api=Utils", "--category", "menus"]);
  expect(tests.map(({ marks }) => marks.id)).toEqual(["scripted", "tray-all"]);
});

test("an API that no test names is a usage error with the nearest", async () => {
  const { code, output } = await cli(["test", "--api", "Trey"], { cwd: makeSuite(SUITE) });
  expect([code, output]).toEqual([2, expect.stringContaining('No test has the apiSurface "Trey". The nearest: Tray')]);
});

test("a user's config keeps its relative paths and projects, and its shards merge into one report", async () => {
  const config = `export default { testDir: "specs", fullyParallel: true, outputDir: "out", reporter: [["blob", { outputFile: process.env.BLOB }]],
    projects: [{ name: "desktop", use: { electrobun: { app: "..", suite: "../src/tests/index.ts" } } }] };`;
  const folder = makeSuite(SUITE, { "qa/playwright.config.ts": config, "qa/specs/a.spec.ts": SPEC });
  for (const shard of [1, 2]) {
    const args = ["test", "-c", "qa", "--project", "desktop", `--shard=${shard}/2`, "--workers=1"];
    expect(await cli(args, { cwd: folder, env: { BLOB: `blobs/${shard}.zip` } })).toMatchObject({ code: 0 });
  }
  const reporter = fileURLToPath(new URL("../../dist/src/runner/reporter.js", import.meta.url));
  const env = { PLAYWRIGHT_JUNIT_OUTPUT_FILE: join(folder, "junit.xml") };
  const { stderr } = await playwright(folder, ["merge-reports", "qa/blobs", `--reporter=junit,${reporter}`], env);
  expect(stderr).toContain("2 automated: 2 passed\n  1 converted: 1 passed");
  const junit = readFileSync(join(folder, "junit.xml"), "utf8");
  expect(junit).toContain('tests="4" failures="0" skipped="0"');
  expect(junit).toContain('<testcase name="tray-all: A title" classname="../../src/tests/index.ts"');
  expect(existsSync(join(folder, "qa/out"))).toBe(true);
});

test("a script runs under plain Playwright too", async () => {
  const folder = makeSuite(SUITE, {
    "e2e/a.spec.ts": SPEC,
    "playwright.config.ts": 'export default { testDir: "e2e" };',
  });
  const file = join(folder, "report.json");
  await playwright(folder, ["test", "--reporter=json"], { PLAYWRIGHT_JSON_OUTPUT_FILE: file });
  expect(readReport(file).of("scripted")).toMatchObject({ status: "passed", log: "Heard pass " });
});

test("--manual shows the instructions, and takes retest, pass and fail with notes", async () => {
  const folder = makeSuite(`${PRELUDE}
    export const allTests = [
      defineTest({ ...about, id: "automated", run() {} }),
      defineTest({ ...played, id: "good", instructions: ["Press it"], run: verified }),
      defineTest({ ...played, id: "bad", async run({ waitForVerify }) { await waitForVerify(); } }),
    ];`);
  const config = "export default { use: { electrobun: { headed: false } } };";
  writeFileSync(join(folder, "playwright.config.ts"), config);
  const run = await runSuite(folder, ["--manual"], "\nr blurry\n\nwhat\npass sharp now\n\nf too dark\n");
  expect(run.output).toContain("  - Press it");
  expect(run.tests).toMatchObject([
    { status: "passed", log: "Heard retest blurry\nHeard pass sharp now", marks: { verdict: "pass: sharp now" } },
    { status: "failed", error: expect.stringContaining("The verdict was fail. too dark") },
  ]);
});

const mistakes = {
  "a suite with no allTests": [
    "export const tests = [];",
    /does not export an array named allTests\. It exports: tests/,
  ],
  "a suite that throws as it loads": ['throw new Error("No database");', /No database/],
  "two tests with one id": [
    `export const allTests = [\n{ id: "same", run() {} },\n{ id: "same", run() {} }];`,
    /"same" at src.tests.index\.ts:2 and src.tests.index\.ts:3/,
  ],
} as const;

for (const [name, [suite, message]] of Object.entries(mistakes)) {
  test(`${name} is a set-up error`, async () => {
    expect(await cli(["test"], { cwd: makeSuite(suite) })).toEqual({ code: 2, output: expect.stringMatching(message) });
  });
}
