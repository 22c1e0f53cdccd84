// Traces and videos, from runs of the command.
import { readFileSync } from "node:fs";
import { expect, test } from "electrobun-driver/test";
import { makeApp } from "../support/apps.ts";
import { lastFrame, NO_FFMPEG, readTrace, results } from "./support.ts";

const FILES = {
  "src/main/index.html": `<!doctype html><head><link rel="stylesheet" href="style.css"></head><h1>Host</h1>
    <electrobun-webview src="views://main/tag.html" partition="apart"></electrobun-webview>`,
  "src/main/style.css": `html { background: red } electrobun-webview { position: absolute; left: 200px; top: 100px; width: 150px !important; height: 150px !important }`,
  "src/main/tag.html": `<!doctype html><head></head><body style="background: blue"><button onclick="document.body.style.background = 'lime'">Guest</button>`,
};

const SPEC = `import { electrobun } from "electrobun-driver";
import { expect, test as base } from "electrobun-driver/test";

// Its teardown lets an app's pages close before the driver has failed the test.
const test = base.extend({ until: async ({}, use) => { const waits = []; await use(waits); await Promise.all(waits); } });

async function press(app) {
  const page = await app.firstWindow();
  await expect(page.getByRole("heading")).toBeVisible();
  await (await app.webview(page.locator("electrobun-webview"))).getByRole("button").click();
}

test("passes", ({ app }) => press(app));
test("fails", async ({ launch }, info) => {
  await press(await launch({ userDataDir: info.outputPath("home") }));
  throw new Error("Meant");
});
test.describe(() => {
  let app;
  test.beforeAll(async ({ launch }) => {
    app = await launch();
    // Playwright takes no snapshots of a document that is loading just as a trace begins.
    await app.webview({ url: /tag.html/ });
  });
  test("shares", () => press(app));
  test("has an app that throws", async ({ until }) => {
    await press(app);
    const context = (await app.firstWindow()).context();
    until.push(new Promise((resolve) => context.once("close", resolve)));
    await app.evaluate(() => void setTimeout(() => { throw new Error("Late"); }));
    await app.exited();
  });
});`;

test("a failed test keeps a trace and a video of every window and tag, and a passing one keeps neither", async () => {
  test.slow();
  const config = `export default { testDir: "e2e", use: { trace: "retain-on-failure", video: "retain-on-failure", channel: "chrome" } };`;
  const all = await results(makeApp({ ...FILES, "e2e/a.spec.ts": SPEC, "playwright.config.ts": config }));
  const { passes, shares, fails, "has an app that throws": throws } = all;
  expect([passes, shares, fails, throws].map(({ status }) => status)).toEqual(["passed", "passed", "failed", "failed"]);
  expect([fails.error, throws.error]).toEqual([expect.stringContaining("Meant"), expect.stringContaining("Late")]);
  expect(passes.notes.join()).toContain('"channel" has no effect on');
  expect([passes, shares].flatMap(({ files }) => [...files("trace"), ...files("video")])).toEqual([]);
  expect(readFileSync(fails.files("error-context")[0], "utf8")).toContain('heading "Host"');

  for (const { files } of [fails, throws]) {
    const { events, network, frames } = await readTrace(files("trace")[0]);
    expect(events).toContain('"H1",{},"Host"');
    expect(events).toContain('"Guest"]');
    for (const name of ["index.html", "style.css", "tag.html"]) expect(network).toContain(`views://main/${name}`);
    expect(frames).toBeGreaterThan(1);
  }

  test.skip(...NO_FFMPEG);
  for (const { files } of [fails, throws]) {
    expect(files("video")).toHaveLength(1);
    const { width, height, colourAt } = lastFrame(files("video")[0]);
    expect([width, height, colourAt(100, 200), colourAt(275, 200)]).toEqual([400, 300, "red", "green"]);
  }
});

test("recordVideo films a window that is resized, in the size that is asked for", async ({ launch }, info) => {
  test.skip(...NO_FFMPEG);
  const recordVideo = { dir: info.outputPath("videos"), size: { width: 300, height: 150 } };
  const app = await launch({ app: makeApp(FILES), contextOptions: { recordVideo } });
  const page = await app.firstWindow();
  await app.webview(page.locator("electrobun-webview"));
  await app.browserWindow(page).resize(600, 300);
  await app.screenshot(page);
  await app.close();
  const { width, height, colourAt } = lastFrame(await page.video().path());
  expect([width, height, colourAt(280, 100), colourAt(135, 100)]).toEqual([300, 150, "red", "blue"]);
});

test("a video that has no ffmpeg says how to get one", async ({ launch }, info) => {
  const { PATH } = process.env;
  process.env.PATH = "";
  try {
    const { findFfmpeg } = await import("../../dist/driver/pages/recording/ffmpeg.js");
    test.skip(Boolean(findFfmpeg()), "This machine: it has Playwright's own ffmpeg.");
    const contextOptions = { recordVideo: { dir: info.outputDir } };
    await expect(launch({ app: makeApp(), runtime: "headless", bundle: undefined, contextOptions })).rejects.toThrow(
      "playwright install ffmpeg",
    );
  } finally {
    process.env.PATH = PATH;
  }
});
