import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { freePort } from "../../dist/driver/host/ports.js";
import { makeApp } from "../support/apps.ts";
import { SAMPLE } from "./sample.ts";
import { type Debugger, STARTED, test } from "./support.ts";

/** The statements of the script's body. */
const body = (tool: Debugger) => tool.script.getByRole("listitem").filter({ has: tool.page.getByLabel("Remove") });

test("a recording can be mended, saved again, stepped through and gone on with @slow", async ({ debug, page }) => {
  test.slow();
  // Each run of the script finds the server that the recording has started.
  const port = await freePort();
  const webServer = { command: `node -e "require('http').createServer().listen(${port}, '127.0.0.1')"`, port };
  const app = makeApp({
    ...SAMPLE,
    "playwright.config.ts": `export default ${JSON.stringify({ testDir: "e2e", webServer })};`,
  });
  const tool = await debug([], app);
  const remove = (text: string) => body(tool).filter({ hasText: text }).getByLabel("Remove").click();
  await tool.press("Record");

  await test.step("a line goes with those that need it, and comes back with them", async () => {
    await tool.native.getByRole("menuitemcheckbox", { name: "Ask" }).click();
    await tool.press("Keep");
    await expect(body(tool)).toHaveCount(4);
    await remove("File > Ask");
    await expect(body(tool)).toHaveCount(0);
    await tool.press("Undo");
    await expect(body(tool)).toHaveText([/waitForEvent/, /File > Ask/, /await asked/, /Keep/]);
    await tool.press("Redo");
    await expect(body(tool)).toHaveCount(0);
  });

  await test.step("no key that changes the selection is dropped", async () => {
    await tool.click("#who");
    await page.keyboard.type("Ada");
    await page.keyboard.press("Home");
    await page.keyboard.type("X");
    // As with Caps Lock on.
    await tool.front.dispatchEvent("keydown", { key: "A", ctrlKey: true });
    await page.keyboard.press("ControlOrMeta+x");
    await tool.press("Assert text");
    await tool.click("#who");
    const calls = ["click()", 'fill("Ada")', '"Home"', 'press("X")', "Meta+a", "Meta+x", 'toHaveValue("")'];
    await expect(body(tool)).toContainText(calls);
  });

  await test.step("a click while stopped stays out, and Save says that the script fails without it", async () => {
    await tool.press("Stop");
    await tool.click("#agree");
    await tool.press("Record");
    await tool.press("Assert text");
    await tool.click("#agree");
    await expect(body(tool).last()).toContainText("toBeChecked");
    await expect(tool.script).not.toContainText(".check()");
    await expect(page.getByRole("region", { name: "Not in the script" })).toContainText(".check()");
    await expect(await tool.save("failed")).toContainText("Received: unchecked");
  });

  await test.step("the recording and its app are there after Step through it", async () => {
    await tool.press("Step through it");
    await expect(tool.next).toContainText("Click", STARTED);
    await tool.press("Back to recording");
    await expect(tool.status).toHaveText("Recording");
    expect(await tool.evaluate("1", "agree.checked")).toBe("true");
  });

  await tool.press("Add");
  await tool.save();
  expect(readdirSync(join(app, "e2e"))).toEqual(["recording.spec.ts"]);
  expect(readFileSync(join(app, "e2e/recording.spec.ts"), "utf8")).toContain(".check()");
});

const DESK = {
  "src/bun/index.ts": `import Electrobun, { ApplicationMenu, BrowserWindow, ContextMenu, Utils } from "electrobun/bun";
    const open = (title) =>
      new BrowserWindow({ title, url: "views://main/index.html", frame: { x: 100, y: 100, width: 760, height: 560 } });
    const main = open("Main");
    const actions = {
      pop: () => ContextMenu.showContextMenu([{ label: "Rename", action: "rename" }]),
      more: () => ["Two", "Three", "Four"].forEach(open),
      file: () => Utils.openFileDialog({}),
    };
    Electrobun.events.on("application-menu-clicked", ({ data }) => actions[data.action]());
    const item = (action, accelerator) => ({ label: action, action, accelerator });
    const submenu = [item("pop", "CmdOrCtrl+Shift+P"), item("more"), item("file")];
    ApplicationMenu.setApplicationMenu([{ label: "File", submenu }]);`,
  "src/main/index.html": `<!doctype html><body style="margin: 0; background: #fff">
    <div id="bar" class="electrobun-webkit-app-region-drag" style="height: 40px; background: #cde">Desk</div>
    <button id="add" style="position: fixed; right: 0; bottom: 0" onclick="this.value++" value="0">Add one more to it</button>`,
};

test("the picture does what a window does, and stays readable", async ({ debug, page }) => {
  test.slow();
  await page.setViewportSize({ width: 1280, height: 800 });
  const tool = await debug([], makeApp(DESK));
  const pick = (name: string) => tool.native.getByRole("menuitemcheckbox", { name }).click();
  const scale = async () => (await tool.front.boundingBox()).width / 760;
  await tool.press("Record");

  await test.step("a drag region moves the window", async () => {
    await tool.boxOf("#bar");
    await tool.press("Zoom in");
    await expect(page.getByLabel("Scale")).toHaveText("100%");
    const { x, y } = await tool.front.boundingBox();
    await page.mouse.move(x + 100, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 150, y - 20);
    await page.mouse.up();
    await expect(page.getByRole("alert")).toHaveText("The window has moved to 150, 60.");
    expect(await tool.evaluate("script", "app.browserWindow(page).frame()")).toContain("x: 150, y: 60");
    await tool.press("Fit");
  });

  await test.step("an accelerator picks its item, and a click only closes a context menu", async () => {
    const menu = tool.native.getByRole("region", { name: "Context menu" });
    await tool.front.press("ControlOrMeta+Shift+P");
    await expect(menu).toBeVisible();
    await tool.click("#add");
    await expect(menu).toBeHidden();
    expect(await tool.evaluate("1", "add.value")).toBe("'0'");
    await expect(body(tool)).toContainText([
      '.drag(page.getByText("Desk"), { x: 50, y: -40 })',
      'app.menu.press("ControlOrMeta+Shift+P")',
      "menu.dismiss()",
    ]);
  });

  await test.step("an error speaks of the page's buttons, and goes with its cause", async () => {
    await pick("file");
    await tool.press("Choose");
    await expect(page.getByRole("alert")).toHaveText("Give a path, or cancel the file dialog.");
    await tool.press("Cancel");
    await expect(page.getByRole("alert")).toBeHidden({ timeout: 1000 });
  });

  await test.step("of four windows, the one in use is large", async () => {
    await pick("more");
    await expect(tool.screen()).toHaveCount(4, STARTED);
    await expect(tool.front).toHaveAccessibleName("Four", STARTED);
    await tool.screen("Main").click();
    await expect(tool.front).toHaveAccessibleName("Main");
    expect(await scale()).toBeGreaterThan(0.7);
    for (const screen of await tool.screen().all()) await expect(screen).toBeInViewport({ ratio: 0.99 });
    await expect(body(tool).last(), "that click is not the app's").toContainText("File > more");
  });

  await test.step("the picker's label stays in the picture", async () => {
    await tool.press("Pick locator");
    const { width, height } = await tool.front.boundingBox();
    await tool.front.hover({ position: { x: width - 10, y: height - 6 } });
    await expect(tool.front.getByText("Add one more")).toBeInViewport({ ratio: 0.98 });
  });

  await page.setViewportSize({ width: 800, height: 800 });
  for (const control of await page.locator("header, .bar").getByRole("button").all())
    await expect(control).toBeInViewport({ ratio: 0.99 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(800);
  expect(await scale()).toBeGreaterThan(0.55);
  await tool.save();
});

test("the prompt is a console in all three places, and outlasts a reload", async ({ debug, page }) => {
  const tool = await debug([], makeApp());
  const answers = {
    "const name = await Promise.resolve(1n); let [top] = [new Set([name])]": "undefined",
    "({ top, map: new Map([['a', () => 1]]) })": "{ top: Set(1) { 1n }, map: Map(1) { 'a' => ƒ () } }",
    "name = 2": /^TypeError: /,
    "const name = 'anew'; function twice(x) { return x + x }\ntwice": "function twice(x) { return x + x }",
    "for (const x of [1, 2]) if (x) await twice(name + x)": "'anew2anew2'",
    "var n = 1": "undefined",
    "var n = n + 1; n": "2",
    "{ a: [], b: new Date(0) }": "{ a: [], b: 1970-01-01T00:00:00.000Z }",
    "const loop = { code: 5 }; loop.self = loop; throw loop": "Uncaught { code: 5, self: [Circular] }",
    "throw new RangeError('\\x1b[31mred\\x1b[0m')": "RangeError: red",
    "1 +": /^SyntaxError: /,
  };
  for (const world of ["1", "main", "script"]) {
    for (const [code, answer] of Object.entries(answers))
      expect(await tool.evaluate(world, code), `${world}: ${code}`).toEqual(
        answer instanceof RegExp ? expect.stringMatching(answer) : answer,
      );
  }
  await page.reload();
  await expect(page.getByRole("log")).toContainText("RangeError: red");
  await page.getByLabel("Code").press("ArrowUp");
  await expect(page.getByLabel("Code")).toHaveValue("1 +");
});
