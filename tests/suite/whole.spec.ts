import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { targetOf } from "../../dist/src/plan/user-config.js";
import { countNotes } from "../../dist/src/runner/summary.js";
import { findTarget } from "../../dist/src/suite/catalog/target.js";
import { cli, ONE_WINDOW } from "../support/apps.ts";
import { makeSuite, PRELUDE, runSuite } from "./support.ts";

const SUITE = `${PRELUDE}
export const allTests = [defineTest({ ...about, id: "sum", run: ({ log }) => log(process.env.WORD) })];`;

test("a project's use.electrobun is laid over the config's, for the suite and for specs", async () => {
  const folder = makeSuite("", {
    "src/bun/index.ts": ONE_WINDOW,
    "checks.ts": SUITE,
    "e2e/plain.spec.ts": `import { expect, test } from "electrobun-driver/test";
      test("plain", async ({ app }) => expect(await app.evaluate(() => process.env.WORD)).toBe("kept"));`,
    "playwright.config.ts": `export default {
      use: { electrobun: { suite: "checks.ts", env: { WORD: "kept" } } },
      projects: [{ name: "slow", use: { electrobun: { timeout: 60_000 } } }],
    };`,
  });
  const { of } = await runSuite(folder, ["--workers=1"]);
  expect(of("sum")).toMatchObject({ status: "passed", log: "kept" });
  expect(of("plain").status).toBe("passed");
});

test("a run that has lost a test of the suite fails", async () => {
  const lost = `import { automate, test } from "electrobun-driver/test";
    test("a", () => {});
    try { automate("sum", { tag: "refused, for want of its sign" }, () => {}); } catch {}`;
  const cwd = makeSuite(SUITE, { "e2e/a.spec.ts": lost });
  const { code, output } = await cli(["test", "--reporter=dot"], { cwd });
  expect([code, output]).toEqual([1, expect.stringMatching(/left out these tests of the suite.*sum/)]);
});

test("a suite file of another extension is found", () => {
  const folder = makeSuite(SUITE);
  const suite = join(folder, "src/tests/index.mjs");
  renameSync(join(folder, "src/tests/index.ts"), suite);
  expect(findTarget({}, folder).suite).toBe(suite);
});

test("a suite that only a set-up project names is refused", () => {
  const projects = [
    { name: "first", use: { electrobun: { suite: "checks.ts" } } },
    { name: "second", dependencies: ["first"] },
  ];
  const folder = makeSuite(SUITE, { "checks.ts": SUITE });
  expect(() => targetOf({ config: { projects }, folder })).toThrow(/"first" names the suite .*checks\.ts/);
});

test("the last lines count each note once, and say which tests had it", () => {
  const noted = (title: string, ...notes: string[]) => {
    const annotations = notes.map((description) => ({ type: "note", description }));
    return { title, annotations, results: [{ annotations }] };
  };
  expect(countNotes([noted("clean")])).toEqual([]);
  expect(countNotes([noted("a", "No icon.", "It threw.\n  at x"), noted("b", "No icon."), noted("clean")])).toEqual([
    "2 notes in 2 tests",
    "  No icon. (2 tests)",
    "  It threw. (a)",
  ]);
});
