import { expect, test } from "@playwright/test";
import { makeSuite, PRELUDE, type Run, runSuite } from "./support.ts";

// What comes too late for its own test is set off by the next, so that no clock decides who is running by then.
const SUITE = `${PRELUDE}
const left = [];
export const allTests = [
  defineTest({ ...about, id: "forgets-await", run({ assert }) {
    Bun.sleep(100).then(() => assert(false, "A little late"));
  } }),
  defineTest({ ...about, id: "keeps-assert", run({ assert }) {
    left.push(() => assert(false, "Much too late"));
  } }),
  defineTest({ ...about, id: "throws-later", run() {
    left.push(() => { throw new Error("Thrown late"); });
  } }),
  defineTest({ ...about, id: "innocent", async run() {
    for (const callback of left) setTimeout(callback);
    await Bun.sleep(50);
  } }),
];`;

test.describe.configure({ mode: "default" });
let run: Run;

test.beforeAll(async () => {
  run = await runSuite(makeSuite(SUITE), ["--workers=1"]);
});

test("a test waits for an assertion that its body has left running", () => {
  expect(run.of("forgets-await")).toMatchObject({ status: "failed", error: expect.stringContaining("A little late") });
});

test("what fails while the next test runs is charged to the test that made it", () => {
  expect(run.of("keeps-assert")).toMatchObject({ status: "failed", error: expect.stringContaining("Much too late") });
  expect(run.of("throws-later")).toMatchObject({ status: "failed", error: expect.stringContaining("Thrown late") });
  expect(run.of("innocent")).toMatchObject({ status: "passed", error: "" });
  expect(run.output).toContain("Failed after its end: keeps-assert");
});
