import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { LEDGER_FOLDER } from "../../dist/src/visual/ledger.js";
import { test } from "../debugger/support.ts";
import { cli, makeApp, scratch, writeFiles } from "../support/apps.ts";

test.use({ viewport: { width: 1366, height: 768 } });

const FOLDER = `snapshots/${process.platform}-chromium`;

/** White, with one pixel of another colour at 30, 20. */
function dotted(colour: number[]) {
  const png = new PNG({ width: 400, height: 300 });
  png.data.fill(255).set(colour, (20 * 400 + 30) * 4);
  return PNG.sync.write(png);
}
const [RED, BLUE] = [dotted([255, 0, 0]), dotted([0, 0, 255])];

/** The results of a run on another system, in which these baselines failed. */
function download(root: string, ...baselines: string[]) {
  const folder = scratch("download");
  const path = (...parts: string[]) => [root, ...parts].join("/").replaceAll("/", root.includes("\\") ? "\\" : "/");
  const entries = baselines.map((name, index) => ({
    ...{ baseline: path("snapshots/other-cef", name), folder: path("snapshots/other-cef"), time: 1 },
    change: { actual: path(`test-results/a/${index}-actual.png`), summary: "1 pixel differs" },
  }));
  writeFiles(join(folder, "test-results-1"), {
    [`${LEDGER_FOLDER}/log.jsonl`]: entries.map((entry) => `${JSON.stringify(entry)}\n`).join(""),
    ...Object.fromEntries(baselines.map((_, index) => [`a/${index}-actual.png`, BLUE])),
    "a/0-expected.png": RED,
  });
  return folder;
}

test("a run's changed and new baselines are approved and rejected by key", async ({ page, run }) => {
  const cwd = makeApp({
    [`${FOLDER}/a.png`]: RED,
    [`${FOLDER}/b.png`]: RED,
    "e2e/a.spec.ts": `import { expect, test } from "electrobun-driver/test";
      test("looks", async ({ page }) => {
        for (const name of "abc") await expect.soft(page).toMatchBaseline(name, { timeout: 1500 });
      });`,
  });
  const baseline = (name: string) => join(cwd, FOLDER, `${name}.png`);
  expect((await cli(["test", "--runtime=headless"], { cwd })).code).toBe(1);
  const written = readFileSync(baseline("c"));

  await test.step("a copy of the results is approved in another checkout", async () => {
    const other = makeApp({ [`${FOLDER}/a.png`]: RED });
    cpSync(join(cwd, "test-results"), join(other, "from-ci"), { recursive: true });
    await cli(["snapshots", "approve", "a", "c", "--output=from-ci"], { cwd: other });
    expect(readFileSync(join(other, FOLDER, "a.png"))).toEqual(written);
    expect(readFileSync(join(other, FOLDER, "c.png")), "a new one, of a run with no CI set").toEqual(written);
    expect(readFileSync(baseline("a"))).toEqual(RED);
  });

  await test.step("debug leaves the run's pictures alone", async () => {
    const { output } = await cli(["debug", "looks", "--terminal", "--runtime=headless"], { cwd });
    expect(output).toContain("next    1. Expect soft toMatchBaseline");
  });

  const command = run(["snapshots", "review", "--no-open"], cwd);
  const url = await command.url();
  expect((await fetch(new URL("/", url))).status).toBe(403);
  await page.goto(url);
  const items = page.getByRole("listitem");
  await expect(items).toHaveText([/^a.*changed$/, /^b.*changed$/, /^c.*new$/]);
  for (const [index, key] of ["a", "a", "x"].entries()) {
    await page.keyboard.press(key);
    await expect(items.nth(index)).toContainText(key === "a" ? "approved" : "rejected");
  }
  expect(readFileSync(baseline("b"))).toEqual(written);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("x");
  await expect(items.nth(1)).toContainText("rejected");
  await page.keyboard.press("q");
  expect(await command.exited).toBe(1);
  expect(command.output).toMatch(/Approved .*a.png\nRejected .*b.png\nRejected .*c.png/);
  expect([readFileSync(baseline("a")), readFileSync(baseline("b")), existsSync(baseline("c"))]).toEqual([
    written,
    RED,
    false,
  ]);
  expect((await cli(["snapshots", "review"], { cwd })).output).toMatch(
    /^Rejected in a review: .*b.png\nRejected in a review: .*c.png\nNo other baseline has changed/,
  );
});

test("another system's results show to the pixel, and are approved into its folder", async ({ page, run }) => {
  const cwd = makeApp({ "snapshots/other-cef/a.png": RED, "snapshots/other-cef/b/c.png": RED });
  const command = run(["snapshots", "review", download("D:\\a\\app", "a.png", "b/c.png"), "--no-open"], cwd);
  await page.goto(await command.url());
  const image = (name: string) => page.getByRole("img", { name });
  await expect(image("Expected")).toHaveJSProperty("width", 400);
  await expect(image("Actual")).toHaveJSProperty("width", 400);
  await expect(page.getByLabel("Summary")).toHaveText("1 pixel differs");

  await page.keyboard.press("z");
  await expect(page.getByRole("status", { name: "Zoom" })).toHaveText("1600%");
  const port = page.locator(".port").first();
  await port.hover();
  await expect(page.getByLabel("Pixel")).toHaveText("30, 20 #ff0000 → #0000ff");

  /** What is on the screen just below the middle, clear of the slider's handle. */
  const colour = async () => {
    const { width, height, data } = PNG.sync.read(await port.screenshot());
    const at = (((height >> 1) + 20) * width + (width >> 1)) * 4;
    return [...data.subarray(at, at + 3)];
  };
  for (const key of "++2") await page.keyboard.press(key);
  await page.getByRole("slider").dragTo(port, { targetPosition: { x: 1000, y: 300 } });
  expect(await colour()).toEqual([255, 0, 0]);
  for (let count = 0; count < 15; count++) await page.keyboard.press("ArrowLeft");
  expect(await colour()).toEqual([0, 0, 255]);
  await page.keyboard.press("3");
  expect(await colour()).toEqual([255, 0, 255]);

  await page.keyboard.press("a");
  await expect(page.getByLabel("Summary")).toContainText("That run had another baseline");
  expect(readFileSync(join(cwd, "snapshots/other-cef/a.png"))).toEqual(BLUE);
  rmSync(join(cwd, "snapshots/other-cef/b/c.png"));
  await page.keyboard.press("a");
  await expect(page.getByRole("alert")).toContainText("has changed since this review began");
});

test("a second click or key judges no further picture, in a window 800 px wide", async ({ page, run }) => {
  await page.setViewportSize({ width: 800, height: 700 });
  const command = run(["snapshots", "review", download("/ci", "a.png", "b.png", "c.png"), "--no-open"], makeApp());
  await page.clock.install();
  await page.goto(await command.url());
  const items = page.getByRole("listitem");
  await expect(items).toHaveCount(3);
  for (const control of await page.getByRole("button").all()) await expect(control).toBeInViewport({ ratio: 1 });
  await page.clock.pauseAt(Date.now() + 60_000);
  const twice = async (act: () => Promise<void>, stamp: string) => {
    await act();
    await expect(page.locator("#stamp")).toHaveText(stamp);
    await page.clock.runFor(300);
    await act();
    await expect.poll(() => page.clock.runFor(500).then(() => page.locator("#stamp").textContent())).toBe("");
  };

  await twice(() => page.getByRole("button", { name: "Approve" }).click(), "Approved");
  // As with Caps Lock on.
  await twice(() => page.keyboard.press("X"), "Rejected");
  await expect(items).toHaveText([/approved$/, /rejected$/, /new$/]);
  await page.keyboard.press("Q");
  await expect(page.getByRole("status", { name: "Status" })).toHaveText("Finished: 1 approved, 1 rejected");
  expect(await command.exited).toBe(1);
  expect(command.output).toMatch(/Approved .*a.png\nRejected .*b.png\nNot reviewed: .*c.png/);
});

test("two tabs show the same verdicts, and a reload goes on with an open picture", async ({ page, context, run }) => {
  const cwd = makeApp();
  const url = await run(["snapshots", "review", download("/ci", "a.png", "b.png", "c.png"), "--no-open"], cwd).url();
  const other = await context.newPage();
  const shows = (tab: Page, name: string) => expect(tab.getByRole("heading", { level: 1 })).toContainText(name);
  for (const tab of [page, other]) await tab.goto(url).then(() => shows(tab, "a.png"));

  await page.keyboard.press("a");
  await shows(other, "b.png");
  await other.keyboard.press("x");
  await expect(page.getByRole("listitem")).toHaveText([/approved$/, /rejected$/, /new$/]);
  expect(readdirSync(join(cwd, "snapshots/other-cef"))).toEqual(["a.png"]);
  await page.reload();
  await shows(page, "c.png");
});

test("a baseline that two shards hold is judged once, for both", async ({ page, run }) => {
  const [cwd, folder] = [makeApp(), download("/ci", "a.png")];
  cpSync(join(folder, "test-results-1"), join(folder, "test-results-2"), { recursive: true });
  writeFiles(folder, { "test-results-2/a/0-actual.png": RED });
  const command = run(["snapshots", "review", folder, "--no-open"], cwd);
  await page.goto(await command.url());
  await expect(page.getByLabel("Summary")).toContainText("The shards took different pictures");
  await page.keyboard.type("aq");
  expect(await command.exited).toBe(0);
  expect((await cli(["snapshots", "review", folder], { cwd })).output).toBe(
    "No baseline has changed, and none is new.\n",
  );
});

test("a download cannot name a file outside the baselines", async () => {
  const cwd = makeApp();
  const before = readdirSync(cwd);
  for (const name of ["../../a.png", "a.ts"]) {
    const { code, output } = await cli(["snapshots", "approve", "--output", download("/ci", name)], { cwd });
    expect([code, output]).toEqual([2, expect.stringContaining("is not the path of a baseline")]);
  }
  expect(readdirSync(cwd)).toEqual(before);
});
