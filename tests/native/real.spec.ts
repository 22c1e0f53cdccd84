import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { electrobun } from "electrobun-driver";
import { expect } from "electrobun-driver/test";
import { copyTree, replaceFile } from "../../dist/driver/host/files.js";
import { freePort } from "../../dist/driver/host/ports.js";
import { openBundle } from "../../dist/driver/runtimes/native/release.js";
import { scratch } from "../support/apps.ts";
import { tagIds, test } from "./sample.ts";
import { contentsOf } from "./support.ts";

const theBundle = () => openBundle(process.env.ELECTROBUN_BUNDLE);
const GUEST = "views://guest/index.html";

test("a built app runs as shipped, with the agent, and stays as it was", async ({ launch }) => {
  const { root, resources } = await theBundle();
  const before = contentsOf(join(root, resources));
  const app = await launch({ app: root });
  const page = await app.firstWindow();
  const id = await page.evaluate("__electrobunWindowId");
  await app.evaluate(({ BrowserWindow }, id) => BrowserWindow.getById(id).setTitle("Driven"), id);
  await expect(page).toHaveWindowTitle("Driven");
  await app.close();
  expect(contentsOf(join(root, resources))).toEqual(before);
});

for (const [kind, options] of Object.entries({
  plain: {},
  hidden: { hidden: true },
  sandboxed: { sandbox: true },
  transparent: { transparent: true },
})) {
  test(`two ${kind} windows that open later on one URL each get their own page`, async ({ app }) => {
    const open = ({ BrowserWindow }, options) =>
      ["A", "B"].map((title) => new BrowserWindow({ title, ...options }).webviewId);
    const ids = await app.evaluate(open, { url: GUEST, ...options });
    const pages = [await app.window({ title: "A" }), await app.window({ title: "B" })];
    expect(await Promise.all(pages.map((page) => page.evaluate("__electrobunWebviewId")))).toEqual(ids);
    await pages[1].getByRole("button").click({ timeout: 10_000 });
    await expect(pages[1].getByRole("button")).toHaveText("Pressed");
    await expect(pages[0].getByRole("button")).toHaveText("Press");
  });
}

test("a window with html is handed over with that html, and one with nothing is handed over blank", async ({ app }) => {
  await app.evaluate(({ BrowserWindow }) => {
    new BrowserWindow({ title: "Inline", url: null, html: "<title>Mine</title>" });
    new BrowserWindow({ title: "Empty", url: null });
  });
  const inline = await app.window({ title: "Inline" });
  await inline.waitForLoadState();
  expect(await inline.title()).toBe("Mine");
  expect((await app.window({ title: "Empty" })).url()).toBe("about:blank");
});

test("a window whose page cannot load still has a page", async ({ app }) => {
  const url = `http://127.0.0.1:${await freePort()}/`;
  await app.evaluate(({ BrowserWindow }, url) => void new BrowserWindow({ title: "Broken", url }), url);
  const page = await app.window({ title: "Broken" });
  await page.goto(GUEST);
  await expect(page.getByRole("button")).toHaveText("Press");
});

test("clicks and keys move the focus and edit text", async ({ page }) => {
  await page.evaluate(() => {
    document.body.innerHTML = '<input value="old"><input><form><input></form>';
    document.body.onpointerdown = () => Object.assign(window, { pressed: true });
    document.forms[0].onsubmit = () => !Object.assign(window, { sent: true });
    // As React does, to tell a person's edit from its own.
    const { get } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
    Object.defineProperty(document.body.firstChild, "value", { get, set: () => {} });
  });
  const [first, second, third] = await page.locator("input").all();
  await first.fill("filled");
  await expect(first).toHaveValue("filled");
  await first.clear();
  await expect(first).toHaveValue("");
  await second.click();
  await page.keyboard.type("abcd");
  for (const key of ["Backspace", "ArrowLeft", "x", "Home", "Delete", "Tab", "z", "Enter"])
    await page.keyboard.press(key);
  await expect(second).toHaveValue("bxc");
  await expect(third).toHaveValue("z");
  expect(await page.evaluate("[window.pressed, window.sent]")).toEqual([true, true]);
});

test("a page that comes back from the history can be driven", async ({ app, page }) => {
  const guest = await app.webview(page.locator("electrobun-webview").first());
  await guest.waitForLoadState();
  await guest.goto("views://guest/next.html");
  await app.browserView(guest).goBack();
  await guest.getByRole("button").click();
  await expect(guest.getByRole("button")).toHaveText("Pressed");
});

test("a page is drawn at the scale that is asked for", async ({ launch }) => {
  const page = await (await launch({ deviceScaleFactor: 2 })).firstWindow();
  expect(await page.evaluate("devicePixelRatio")).toBe(2);
});

test("attach finds the window and tags of a running app, and leaves it running", async ({ launch }) => {
  test.skip(!(await theBundle()).hasCef, "Other runtime: only CEF can be attached to.");
  const port = await freePort();
  const running = await launch({ port });
  const attached = await electrobun.attach({ port });
  const page = await attached.firstWindow();
  const { found, wanted } = await tagIds(attached, page);
  expect(found).toEqual(wanted);
  expect([attached.windows().length, attached.webviews().length]).toEqual([1, 3]);
  const own = await running.firstWindow();
  expect((await attached.screenshot(page)).equals(await running.screenshot(own)), "both take one picture").toBe(true);
  await attached.close();
  await own.getByRole("button").click();
  await expect(own.locator("output")).toHaveText(/\d+/);
});

test("what WebKitGTK cannot do is refused by name", async ({ app, page }) => {
  test.skip(
    app.info.picturesAs !== "webkitgtk" || app.info.bridged,
    "Other runtime: these limits are those of WebKitGTK's inspector.",
  );
  await expect(page.pdf()).rejects.toThrow("page.pdf: WebKitGTK");
  await expect(page.waitForEvent("filechooser")).rejects.toThrow("WebKitGTK's inspector cannot do this");
  await expect(page.screenshot({ omitBackground: true })).rejects.toThrow("omitBackground: WebKitGTK");
  expect(await page.evaluate((text) => text.length, "é".repeat(500_000)), "a long call").toBe(500_000);
});

test.describe("a build for Cottontail, with Bun under that name", () => {
  async function renamed() {
    const { root, generation, os, build } = await theBundle();
    test.skip(
      generation !== 2 || os !== "linux" || build.mainProcess !== "bun",
      "Needs upstream: it is made from a 2.x build for Bun on Linux.",
    );
    const copy = scratch("Cottontail");
    copyTree(root, copy, { mayLink: () => true });
    for (const name of readdirSync(join(copy, "bin")).filter((name) => /^bun\b/.test(name))) {
      renameSync(join(copy, "bin", name), join(copy, "bin", name.replace("bun", "cottontail")));
    }
    replaceFile(join(copy, "Resources/build.json"), JSON.stringify({ ...build, mainProcess: "cottontail" }));
    return copy;
  }

  test("has pages and screenshots without the agent", async ({ launch }) => {
    test.skip(process.env.ELECTROBUN_CONNECT === "bridge", "Other runtime: the bridge needs the agent.");
    const app = await launch({ app: await renamed(), agent: false });
    expect((await app.screenshot(await app.firstWindow())).toString("latin1", 1, 4)).toBe("PNG");
    await expect(app.evaluate(() => 1)).rejects.toThrow(/needs the agent.*agent: false/);
  });

  test("runs a project's source with the agent", async ({ electrobun: { app: project } }) => {
    await using app = await electrobun.launch({ app: project, bundle: await renamed() });
    expect(await app.evaluate(() => Bun.version)).toBe("1.4.0");
    await expect((await app.firstWindow()).getByRole("button")).toHaveText("Ask");
  });
});
