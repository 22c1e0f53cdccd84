import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { lineWith, makeSuite, PRELUDE, type Run, runSuite } from "./support.ts";

const other = process.platform === "darwin" ? "Windows" : "macOS";
const SUITE = `${PRELUDE}
export const allTests = [
  defineTest({ ...about, id: "passes", platformCaveats: "Slow on old machines", run({ assert, log }) {
    log("Counted", 2);
    open().close();
    assert(require("node:fs").existsSync(Utils.paths.userData), "The app has no data folder");
  } }),
  defineTest({ ...about, id: "catches", run({ assert }) {
    try { assert(1 > 2, "One is not more than two"); } catch {}
  } }),
  defineTest({ ...about, id: "hangs", timeout: 200, run: ({ log }) => new Promise(() => log("Waiting")) }),
  defineTest({ ...about, id: "asks", run: ({ waitForVerify }) => waitForVerify() }),
  defineTest({ ...about, id: "skips", run({ skip, fail }) {
    try { skip("No camera"); } catch {}
  } }),
  defineTest({ ...about, id: "elsewhere", platformCaveats: ["${other} only"], run: ({ fail }) => fail("It ran") }),
  defineTest({ ...played, id: "unscripted", run: verified }),
];`;

// One run serves them all, because each costs seconds.
test.describe.configure({ mode: "default" });
let folder: string;
let run: Run;
let sourceBefore: unknown;
const listSource = () => readdirSync(join(folder, "src"), { recursive: true }).sort();
const line = (text: string) => lineWith(folder, "src/tests/index.ts", text);

test.beforeAll(async () => {
  folder = makeSuite(SUITE);
  sourceBefore = listSource();
  run = await runSuite(folder, ["--workers=1"]);
});

test("with no config and no spec, each test of the suite is a Playwright test at its definition", () => {
  expect(run.of("passes")).toMatchObject({ status: "passed", title: "passes: A title", line: line('"passes"') });
  expect(run.tests.map(({ file }) => file)).toEqual(Array(7).fill("../src/tests/index.ts"));
  expect(listSource()).toEqual(sourceBefore);
});

test("the command exits with 1 and says where the HTML report is", () => {
  const report = join(folder, "playwright-report", "index.html");
  expect(run.code).toBe(1);
  expect(run.output).toContain(`Report: ${report}`);
  expect(existsSync(report)).toBe(true);
});

test("a body's log is attached, and each line is a step", () => {
  expect(run.of("passes").log).toBe("Counted 2");
  expect(run.of("passes").steps.map(({ title }) => title)).toContain("Log: Counted 2");
});

test("a failed assertion counts although the body catches it, and points at its line", () => {
  const { status, error, errorAt } = run.of("catches");
  expect([status, errorAt.line]).toEqual(["failed", line("1 > 2")]);
  expect(errorAt.file).toBe(join(folder, "src/tests/index.ts"));
  expect(error).toContain("One is not more than two");
});

test("a body that outlasts its timeout fails at its definition, with its last log line", () => {
  expect(run.of("hangs").error).toMatch(/timeout of 200 ms\.\nThe last line of its log: Waiting/);
  expect(run.of("hangs").errorAt.line).toBe(line('"hangs"'));
});

test("an automated test that waits for a verdict fails", () => {
  expect(run.of("asks").error).toContain("not marked interactive");
});

test("skip() and a caveat that is not met skip with the reason, and other caveats are annotations", () => {
  expect(run.of("skips")).toMatchObject({ status: "skipped", marks: { skip: "No camera" } });
  expect(run.of("elsewhere")).toMatchObject({ status: "skipped", marks: { skip: `${other} only` } });
  expect(run.of("passes").marks.caveat).toBe("Slow on old machines");
});

test("an interactive test with no script needs one, and has not passed", () => {
  expect(run.of("unscripted")).toMatchObject({ status: "skipped", marks: { skip: "needs a script" } });
});

test("the summary counts each kind, and says what another host could verify", () => {
  expect(run.output).toContain("6 automated: 1 passed, 3 failed, 2 skipped\n  0 converted\n  1 still manual");
  expect(run.output).toContain("Needs a script: unscripted");
  expect(run.output).toContain(`needs ${other}: elsewhere`);
});

test("--strict fails a test that needs a script", async () => {
  const strict = await runSuite(folder, ["--strict", "--id", "unscripted"]);
  expect([strict.code, strict.tests.length]).toEqual([1, 1]);
  expect(strict.of("unscripted").error).toContain('Write automate("unscripted"');
});
