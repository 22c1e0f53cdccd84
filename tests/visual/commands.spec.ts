import { existsSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp, writeFiles } from "../support/apps.ts";
import { plain, read } from "./pictures.ts";

const FOLDER = `${process.platform}-chromium`;
const HEADLESS = { ELECTROBUN_RUNTIME: "headless" };

async function addOld(cwd: string, ...paths: string[]) {
  for (const path of paths) {
    writeFiles(cwd, { [path]: await plain(1, 1, [0, 0, 0]) });
    utimesSync(join(cwd, path), 1000, 1000);
  }
}

// One project goes through every step, because each run costs seconds.
test("a baseline is written, fails in the report, is approved, and outlives a prune", async () => {
  const cwd = makeApp({
    "playwright.config.ts": `export default { testDir: "e2e", retries: Number(process.env.RETRIES ?? 0) };`,
    "e2e/a.spec.ts": `import { expect, test } from "electrobun-driver/test";
      test("looks", async ({ page }) => {
        await expect(page.locator("h1")).toMatchBaseline("parts/Heading");
        await page.evaluate((colour) => { document.body.style.background = colour }, process.env.COLOUR);
        await expect(page).toMatchBaseline("window", { timeout: 500 });
        await expect(page).not.toMatchBaseline("parts/Heading");
      });`,
  });
  const run = (COLOUR: string, env = {}) =>
    cli(["test", "--reporter=line,json"], {
      cwd,
      env: { ...HEADLESS, COLOUR, PLAYWRIGHT_JSON_OUTPUT_FILE: "report.json", ...env },
    });
  const results = () => JSON.parse(readFileSync(join(cwd, "report.json"), "utf8")).suites[0].specs[0].tests[0].results;
  const snapshots = (...args: string[]) => cli(["snapshots", ...args], { cwd });
  const window = join("snapshots", FOLDER, "window.png");

  await test.step("one failing attempt writes every baseline, and no retry passes on them", async () => {
    expect((await run("red", { RETRIES: "1" })).code).toBe(1);
    expect(results().map(({ errors }) => errors.length)).toEqual([2]);
    expect(readdirSync(join(cwd, "snapshots", FOLDER, "parts"))).toEqual([expect.stringMatching(/^heading~\w+\.png$/)]);
  });

  await test.step("a change attaches the pictures for the report's viewer", async () => {
    const { code, output } = await run("blue");
    expect([code, output]).toEqual([1, expect.stringContaining(`The picture does not match ${window}`)]);
    const [{ attachments }] = results();
    const picture = (role: string) =>
      read(readFileSync(attachments.find(({ name }) => name === `window-${role}.png`).path));
    const corners = await Promise.all(
      ["expected", "actual", "diff"].map(async (role) => (await picture(role)).at(0, 0)),
    );
    expect(corners).toEqual(["#ff0000", "#0000ff", "#ff0000"]);
  });

  await test.step("the change is listed and approved, and nothing is pruned after a failure", async () => {
    expect((await snapshots()).output).toMatch(/^Changed.*\n {2}window\n.* pixels differ/);
    expect(await snapshots("prune")).toEqual({ code: 2, output: expect.stringContaining('"looks" did not pass') });
    expect(await snapshots("approve", "windw")).toEqual({
      code: 2,
      output: expect.stringContaining("Changed: window."),
    });
    expect(await snapshots("approve", "window")).toEqual({ code: 0, output: `Approved ${window}\n` });
    expect((await snapshots()).output).toContain("No baseline has changed.");
  });

  await test.step("after a full run only its own platform's unused baselines go", async () => {
    const [unused, foreign, newer] = [`${FOLDER}/old`, "other-cef/old", `${FOLDER}/newer`].map((name) =>
      join("snapshots", `${name}.png`),
    );
    await addOld(cwd, unused, foreign);
    expect((await run("blue")).code).toBe(0);
    writeFiles(cwd, { [newer]: await plain(1, 1, [0, 0, 0]) });
    expect(await snapshots("prune")).toEqual({ code: 0, output: `Deleted ${unused}\n` });
    expect([unused, foreign, newer, window].map((path) => existsSync(join(cwd, path)))).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });
});

const PARTIAL_RUNS = {
  "a filter": [["--grep", "first"], "test", "it was filtered"],
  "a shard": [["--shard=1/2"], "test", "it was one shard"],
  ".only": [[], "test.only", 'has ".only"'],
  "a skipped test": [[], "test.skip", '"first" was skipped'],
} as const;

for (const [kind, [args, declare, says]] of Object.entries(PARTIAL_RUNS)) {
  test(`nothing is pruned after a run with ${kind}`, async () => {
    // These tests note their baselines as toMatchBaseline does, which saves launching an app.
    const cwd = makeApp({
      "e2e/a.spec.ts": `import { resolve } from "node:path";
        import { test } from "@playwright/test";
        import { Ledger } from "${new URL("../../dist/src/visual/ledger.js", import.meta.url)}";
        const folder = resolve("snapshots", "${FOLDER}");
        const use = () => new Ledger("test-results").record({ folder, baseline: resolve(folder, test.info().title + ".png") });
        ${declare}("first", use);
        test("second", use);`,
    });
    await addOld(cwd, `snapshots/${FOLDER}/first.png`, `snapshots/${FOLDER}/second.png`);
    expect((await cli(["test", "--workers=1", ...args], { cwd })).code).toBe(0);
    expect(await cli(["snapshots", "prune"], { cwd })).toEqual({ code: 2, output: expect.stringContaining(says) });
    expect(readdirSync(join(cwd, "snapshots", FOLDER))).toHaveLength(2);
  });
}

test("screenshot loads a route and draws its tag", async () => {
  const cwd = makeApp({
    "src/other/index.html":
      '<body style="margin: 0"><electrobun-webview src="views://other/guest.html" style="width: 50px; height: 50px"></electrobun-webview>',
    "src/other/guest.html": '<body style="margin: 0; background: blue"><hr style="margin: 0; height: 5px">',
  });
  const args = ["screenshot", "other/index.html", "--out", "out/a.png", "--size", "320x200", "--mask", "hr"];
  expect(await cli(args, { cwd })).toEqual({ code: 0, output: expect.stringContaining("Wrote out/a.png (320×200") });
  const { at } = await read(readFileSync(join(cwd, "out/a.png")));
  expect([at(10, 2), at(49, 49), at(50, 49)]).toEqual(["#ff00ff", "#0000ff", "#ffffff"]);
});

test("screenshot writes nothing for a route that does not exist, or without --out", async () => {
  const cwd = makeApp();
  expect(await cli(["screenshot"], { cwd })).toEqual({ code: 2, output: expect.stringContaining("--out") });
  const missing = await cli(["screenshot", "main/absent.html", "--out", "a.png"], { cwd });
  expect(missing).toEqual({ code: 2, output: expect.stringContaining("no page views://main/absent.html") });
  expect(existsSync(join(cwd, "a.png"))).toBe(false);
});
