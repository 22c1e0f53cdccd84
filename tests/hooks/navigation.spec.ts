import { readFileSync } from "node:fs";
import { expect, generationOf, onLinuxNative, test } from "../support/lab.ts";

const setRules = (app, rules) => app.evaluate((_, rules) => lab.window.webview.setNavigationRules(rules), rules);

test("views:// serves module scripts, styles, images, fonts and fetch", async ({ page }) => {
  await page.evaluate(() => void location.assign("views://other/assets.html"));
  await expect(page.getByRole("heading")).toHaveText("From a module");
  await expect(page.getByRole("heading")).toHaveCSS("color", "rgb(1, 2, 3)");
  await expect(page.getByRole("img")).toHaveJSProperty("naturalWidth", 32);
  expect(await page.evaluate(async () => (await document.fonts.load("1em Lab")).map(({ status }) => status))).toEqual([
    "loaded",
  ]);
  expect(await page.evaluate(async () => (await fetch("views://other/word.js")).text())).toContain("From a module");
  await expect(page).toHaveURL("views://other/assets.html");
});

test("one views:// host cannot fetch from another on Linux", async ({ page }) => {
  test.skip(process.platform !== "linux", "Other system: elsewhere the native library allows it.");
  const read = (url) =>
    page.evaluate(
      (url) =>
        fetch(url).then(
          ({ ok }) => ok,
          () => false,
        ),
      url,
    );
  expect([await read("views://main/index.js"), await read("views://other/word.js")]).toEqual([true, false]);
});

test("views:// serves nothing outside the views folder", async ({ app, page }) => {
  test.skip(app.runtime === "native", "Other runtime: this is the headless runtime's own server.");
  const read = (url) =>
    page.evaluate(
      (url) =>
        fetch(url).then(
          () => "served",
          () => "refused",
        ),
      url,
    );
  expect(await read("views://main/..%2Fother%2Fone.html")).toBe("served");
  expect(await read("views://main/..%2F..%2Fbun%2Findex.js")).toBe("refused");
  expect(await read("views://main/absent.js")).toBe("refused");
});

test("the app sees a navigation's events with views:// URLs", async ({ app, page, seen }) => {
  const url = "views://other/one.html";
  await page.getByRole("link", { name: "One" }).click();
  await expect(page.getByRole("heading")).toHaveText("Page one");
  for (const event of ["will-navigate", "did-navigate", "dom-ready"]) {
    await expect(app).toHaveNavigation({ event, url });
    expect(JSON.stringify((await seen(event)).at(-1))).toContain(url);
  }
  // The Linux library of 1.x never sends it.
  if (!onLinuxNative(app) || generationOf(app) > 1)
    await expect(app).toHaveNavigation({ event: "did-commit-navigation", url });
  await page.evaluate(() => void location.assign("#part"));
  await expect(app).toHaveNavigation({ event: "did-navigate-in-page", url: `${url}#part` });
});

test("rules block a navigation, and the last match wins", async ({ app, page, site }) => {
  await setRules(app, ["^*", "views://other/*", "^*/two.html"]);
  await page.evaluate((site) => void location.assign(site), `${site}/page`);
  await expect(app).toHaveNavigation({ url: `${site}/page`, allowed: false });
  await page.getByRole("link", { name: "One" }).click();
  await page.getByRole("link", { name: "Next" }).click();
  await expect(app).toHaveNavigation({ url: "views://other/two.html", allowed: false });
  await expect(page.getByRole("heading")).toHaveText("Page one");
});

test("rules see where a redirect leads", async ({ app, page, site }) => {
  await setRules(app, ["^*/target"]);
  await app.evaluate((_, url) => lab.window.webview.loadURL(url), `${site}/redirect`);
  await expect(app).toHaveNavigation({ url: `${site}/target`, allowed: false });
  await expect(page.getByLabel("Note")).toBeVisible();
});

test("a link that asks for a new window tells the app and opens none", async ({ app, page }) => {
  await page.getByRole("link", { name: "One" }).click({ modifiers: ["ControlOrMeta"] });
  await expect(app).toHaveNavigation({ event: "new-window-open", url: "views://other/one.html" });
  expect(app.windows()).toEqual([page]);
  await expect(page).toHaveURL("views://main/index.html");
});

test("a download is saved in the app's home, and the app hears of each stage", async ({ app, site, seen }) => {
  test.skip(onLinuxNative(app), "Other runtime: Electrobun's Linux library sends no download events.");
  const load = (path) => app.evaluate((_, url) => lab.window.webview.loadURL(url), site + path);
  const completed = app.waitForEvent("download", ({ status }) => status === "completed");
  await load("/file");
  const { path } = await completed;
  expect(path.startsWith(app.info.userDataDir)).toBe(true);
  expect(readFileSync(path, "utf8")).toBe("Report");
  expect((await app.downloads()).map(({ status }) => status)).toEqual(["started", "progress", "completed"]);
  expect(await seen("download-completed")).toMatchObject([{ detail: { filename: "report.txt" } }]);
  await load("/broken");
  await expect(app).toHaveDownload({ status: "failed" });
});
