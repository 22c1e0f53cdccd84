import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { makeApp, ONE_WINDOW } from "../support/apps.ts";
import { HOSTILE, SAMPLE } from "./sample.ts";
import { copyOfPlaygrounds, STARTED, test } from "./support.ts";

test("records an app that is driven by hand, and the script passes as it is", async ({ debug, page }) => {
  test.slow();
  const app = makeApp({ ...SAMPLE, "e2e/all.spec.ts": "// mine" });
  const tool = await debug([], app);
  const pick = (name: string) => tool.native.getByRole("menuitemcheckbox", { name, exact: true }).click();
  const said = (text: string) => expect.poll(() => tool.evaluate("1", "said.textContent")).toContain(text);

  await tool.click("#agree");
  await tool.press("Record");
  await tool.click("#size");
  await page.getByRole("listbox").getByRole("option", { name: "Large" }).click();
  await tool.click("#who");
  await page.keyboard.type("Zoe");
  await page.keyboard.press("Backspace");
  await tool.screen().dispatchEvent("keydown", { key: "ë" });
  await page.keyboard.press("Enter");
  await tool.click("#odd", { clickCount: 2 });
  await tool.click("button", { webview: "2", origin: await tool.boxOf("electrobun-webview") });
  await said("twice");

  await pick("Ask");
  await expect(page.getByRole("dialog")).toContainText(HOSTILE);
  await tool.press("Save");
  await expect(page.getByRole("alert")).toContainText("a script that leaves a dialog open fails");
  await tool.press("Delete");

  await tool.press("Cancel");
  await pick(HOSTILE);
  await pick("Pop");
  await pick("Rename");
  await pick("Busy");
  await page.getByLabel("Clipboard text").fill("pasted");
  await tool.press("Set");
  await tool.press("Control+K");
  await said("key pasted");

  await tool.press("Assert text");
  await tool.click("#said");
  await tool.press("Assert text");
  await tool.click("#count", { webview: "2", origin: await tool.boxOf("electrobun-webview") });
  await tool.press("Assert baseline");
  await tool.screen().click();
  await pick("Note");
  await tool.screen("Note").click({ position: { x: 25, y: 15 } });
  await page.getByRole("button", { name: "Close the window" }).click();
  await page.getByLabel("Name of the script").fill("all");
  await expect(await tool.save()).toContainText("Saved as e2e/all-2.spec.ts");

  const source = readFileSync(join(app, "e2e/all-2.spec.ts"), "utf8");
  expect(source).toContain('test.use({ electrobun: { failOn: "all" } });');
  expect(source).toContain('test("all 2"');
  const lines = source.split("\n").slice(5, -2);
  expect(lines.map((line) => line.trim())).toEqual([
    'await page.getByRole("checkbox", { name: "Agree" }).check();',
    'await page.getByLabel("Size").selectOption({ label: "Large" });',
    'await page.getByRole("textbox", { name: "Name" }).click();',
    'await page.getByRole("textbox", { name: "Name" }).fill("Zoë");',
    'await page.getByRole("textbox", { name: "Name" }).press("Enter");',
    expect.stringMatching(/^await page\.getByRole\("button", { name: "\\"\); throw 1.*\.dblclick\(\);$/),
    'const guest = await app.webview(page.locator("electrobun-webview"));',
    'await guest.getByRole("button", { name: "Add one" }).click();',
    'const asked = app.waitForEvent("dialog");',
    'await app.menu.click("File > Ask");',
    "const dialog = await asked;",
    'const asked2 = app.waitForEvent("dialog");',
    'await dialog.accept("Delete");',
    "const dialog2 = await asked2;",
    "await dialog2.dismiss();",
    `await app.menu.click(["File", ${JSON.stringify(HOSTILE)}]);`,
    'const shown = app.waitForEvent("contextmenu");',
    'await app.menu.click("File > Pop");',
    "const menu = await shown;",
    'await menu.click("Rename");',
    "const tray = await app.tray();",
    'await tray.click("Busy");',
    'await app.clipboard.writeText("pasted");',
    'await app.shortcuts.press("Control+K");',
    'await expect(page.locator("#said")).toHaveText("Zoë,true,Large;twice;;odd;rename;busy;key pasted;");',
    'await expect(guest.locator("#count")).toHaveText("1");',
    'await expect(page).toMatchBaseline("all");',
    'await app.menu.click("File > Note");',
    'const noteWindow = await app.window({ title: "Note" });',
    'await noteWindow.getByRole("button", { name: "Add one" }).click();',
    "await app.browserWindow(noteWindow).close();",
  ]);
  expect(readFileSync(join(app, "e2e/all.spec.ts"), "utf8")).toBe("// mine");

  await expect(tool.native.getByRole("region", { name: "Notifications" })).toContainText(HOSTILE);
  await expect(page.getByRole("region", { name: "Timeline" })).toContainText(HOSTILE);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("records a script for a playground that has none, and steps through it @slow", async ({ debug, page }) => {
  const tool = await debug(["file-dialog"], copyOfPlaygrounds());
  await tool.press("Record");
  for (const [button, paths] of [
    ["#openDialogBtn", "/data/a.txt"],
    ["#openManyBtn", "/data/b.png\n/data/c.png"],
    ["#openFolderBtn", "/data"],
    ["#openDialogBtn", ""],
  ]) {
    await tool.click(button);
    await page.getByLabel("Paths").fill(paths);
    await tool.press(paths ? "Choose" : "Cancel");
  }
  await tool.press("Save");
  await expect(page.getByRole("alert")).toContainText("has to assert something");

  await expect.poll(() => tool.evaluate("1", "result.textContent")).toBe("'Nothing chosen'");
  await tool.press("Assert text");
  await tool.click("#result");
  await expect(tool.script).toContainText('await expect(page.locator("#result")).toHaveText("Nothing chosen");');
  await tool.press("Save");
  await tool.press("Step through it");
  await expect(tool.next).toContainText("waitForEvent", STARTED);
  await tool.press("Continue");
  await expect(tool.status).toHaveText("Passed", STARTED);
});

test("records a dialog at the start, an iframe, a shadow root, an editor, a drag and a scroll @slow", async ({
  debug,
  page,
}) => {
  test.slow();
  const app = makeApp({
    "src/bun/index.ts": `import { Utils } from "electrobun/bun";
      await Utils.showMessageBox({ message: "Begin?" });
      ${ONE_WINDOW}`,
    "src/main/index.html": `<!doctype html><p id="said" style="position: fixed; right: 0">:</p>
      <iframe height="40" style="padding: 9px" srcdoc="<body style='margin: 0'><button style='width: 99%; height: 30px' onclick='parent.said.append(1)'>Inner</button>"></iframe>
      <p><span id="host"><template shadowrootmode="open"><button onclick="said.append(2)">Shadowed</button></template></span></p>
      <div id="editor" contenteditable>Old</div>
      <input id="level" type="range" aria-label="Level" value="50">
      <div style="height: 900px"></div><script>onscroll = () => said.textContent.includes(3) || said.append(3)</script>`,
  });
  const tool = await debug([], app);
  await tool.press("Record");
  await tool.press("OK");
  await tool.click("iframe");
  await tool.click("#host");
  await tool.click("#editor");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("New");
  await page.keyboard.press("Escape");
  await expect(tool.script).toContainText(/getByText\("Old"\)\.fill\("New"\).*getByText\("New"\)\.press\("Escape"\)/);
  const [slider, picture] = [await tool.boxOf("#level"), await tool.screen().boundingBox()];
  const y = picture.y + slider.y + slider.height / 2;
  await page.mouse.move(picture.x + slider.x + slider.width / 2, y);
  await page.mouse.down();
  await page.mouse.move(picture.x + slider.right + 20, y);
  await page.mouse.up();
  await tool.press("Assert text");
  await tool.click("#level");
  await page.mouse.wheel(0, 200);
  await expect.poll(() => tool.evaluate("1", "said.textContent")).toBe("':123'");
  await tool.press("Assert text");
  await tool.click("#said");
  await tool.save();
  for (const part of ["contentFrame()", '"Shadowed"', 'toHaveValue("100")', 'toHaveText(":123")']) {
    await expect(tool.script).toContainText(part);
  }
});
