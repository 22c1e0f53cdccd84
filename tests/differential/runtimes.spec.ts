/** `DIFFERENTIAL_SEED` and `DIFFERENTIAL_APPS` choose other apps, and more of them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import fc from "fast-check";
import { ROOT } from "../support/apps.ts";
import { differences } from "./compare.ts";
import { action, appOptions, lastAction, writeApp } from "./generate.ts";
import { isKnown, KNOWN } from "./known.ts";

const { DIFFERENTIAL_SEED = "1", DIFFERENTIAL_APPS = "6", ELECTROBUN_BUNDLE } = process.env;
const runs = fc.sample(fc.tuple(appOptions, fc.array(action, { minLength: 12, maxLength: 12 }), lastAction), {
  seed: Number(DIFFERENTIAL_SEED),
  numRuns: Number(DIFFERENTIAL_APPS),
});

for (const [index, [options, actions, last]] of runs.entries())
  test(`generated app ${index + 1} does the same on headless and on a real build`, async ({ launch }) => {
    test.skip(!ELECTROBUN_BUNDLE, "Needs upstream: it needs a real build in ELECTROBUN_BUNDLE.");
    test.slow();
    const real = await launch({ app: writeApp(options), runtime: "native" });
    const headless = await launch({ app: writeApp(options, real.info.picturesAs === "cef"), runtime: "headless" });
    // One of Electrobun's gaps in the manual: there a window cannot be made smaller than it opened.
    const shrinks = real.info.picturesAs !== "webkitgtk" || !real.info.electrobunVersion.startsWith("1.");
    const doable = actions.filter(({ code }) => shrinks || !/^win\.set(Frame|Size)/.test(code));
    const found = await differences([headless, real], [...doable, last], (each) =>
      isKnown(each, headless.notes().join("\n")),
    );
    const lines = found.map(({ after, only, what }) => `after ${after}, only ${["headless", "native"][only]}: ${what}`);
    expect(lines, JSON.stringify(options)).toEqual([]);
  });

test("the comparison finds two apps that differ", async ({ launch }) => {
  const [[options]] = runs;
  const apps = await Promise.all(["One", "Two"].map((title) => launch({ app: writeApp({ ...options, title }) })));
  expect((await differences(apps, [], () => false, 1000)).map(({ what }) => what)).toEqual(
    expect.arrayContaining(["window title: One", "window title: Two"]),
  );
});

test("each difference that the comparison lets pass has its row in the manual", () => {
  const manual = readFileSync(join(ROOT, "docs", "support.md"), "utf8");
  expect(KNOWN.map(({ row }) => row).filter((row) => !manual.includes(`\n| ${row} |`))).toEqual([]);
});
