import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { PNG } from "pngjs";
import { expect, needsRealBuild, test } from "./support.ts";

needsRealBuild();

test("the clipboard is the X server's, for the app, its pages and other programs", async ({ app, page }) => {
  expect(await app.clipboard.readText()).toBe(null);
  await app.evaluate(({ Utils }) => Utils.clipboardWriteText("Grüße 🥕"));
  expect(await app.clipboard.readText()).toBe("Grüße 🥕");
  const env = { ...process.env, DISPLAY: await app.evaluate(() => process.env.DISPLAY) };
  expect((await promisify(execFile)("xclip", ["-o", "-selection", "clipboard"], { env })).stdout).toBe("Grüße 🥕");

  await app.clipboard.writeText("pasted");
  expect(await app.evaluate(({ Utils }) => Utils.clipboardReadText())).toBe("pasted");
  const note = page.getByLabel("Note");
  await note.press("Control+a");
  await app.clipboard.paste(note);
  await expect(note).toHaveValue("pasted");
  await note.fill("copied");
  await note.press("Control+a");
  await note.press("Control+c");
  await expect(app).toHaveClipboardText("copied");

  await app.clipboard.writeImage(PNG.sync.write(new PNG({ width: 3, height: 2 })));
  expect(await app.clipboard.readText()).toBe(null);
  await app.evaluate(({ Utils }) => Utils.clipboardWriteImage(Utils.clipboardReadImage()));
  expect(PNG.sync.read(await app.clipboard.readImage())).toMatchObject({ width: 3, height: 2 });
  await app.clipboard.clear();
  expect(await app.clipboard.readImage()).toBe(null);
});

test("a shortcut is the library's, and takes its keys from the page", async ({ app, page }) => {
  const accepted = await app.evaluate(({ GlobalShortcut }) =>
    ["CommandOrControl+Shift+K", "Alt+F5", "Control+VolumeUp"].map((keys) =>
      GlobalShortcut.register(keys, () => lab.seen.push(["shortcut", keys])),
    ),
  );
  expect(accepted).toEqual([true, true, false]);
  expect(await app.shortcuts.registered()).toEqual(["CommandOrControl+Shift+K", "Alt+F5"]);
  await app.shortcuts.press("Shift+Ctrl+K");
  await page.keyboard.press("Alt+F5");
  expect(await app.evaluate(() => lab.seen.filter(([name]) => name === "shortcut").map(([, keys]) => keys))).toEqual([
    "CommandOrControl+Shift+K",
    "Alt+F5",
  ]);
});

test("notifications are those that reach the bus", async ({ app }) => {
  const sent = { title: "It's done", subtitle: "Export", body: "Two\nlines", silent: true };
  await app.evaluate(({ Utils }, sent) => Utils.showNotification(sent), sent);
  expect(await app.notifications()).toEqual([sent]);
  app.setDefaultTimeout(3000);
  // The library hands this title to notify-send, which takes it for an option.
  await app.evaluate(({ Utils }) => Utils.showNotification({ title: "--5 degrees" }));
  expect(await app.notifications()).toEqual([sent]);
  expect(app.notes()).toContain('The notification "--5 degrees" did not reach the desktop.');
});

test("a tray is what a panel is sent, and its picks go back through the library", async ({ app, seen }) => {
  await app.evaluate(({ Tray }) => {
    lab.tray = new Tray({ title: "First" });
    lab.tray.setMenu([
      { type: "normal", label: "snake_case", action: "snake", checked: true },
      { type: "normal", label: "Hidden", action: "hidden", hidden: true },
      { type: "divider" },
      { type: "normal", label: "More", submenu: [{ type: "normal", label: "Deep", action: "deep", data: { n: 1 } }] },
      { type: "normal", label: "Off", action: "off", enabled: false },
    ]);
  });
  const [tray] = await app.trays();
  expect(await tray.items()).toMatchObject([
    { label: "snake_case", action: "snake", checked: true },
    { type: "separator" },
    { label: "More", submenu: [{ label: "Deep" }] },
    { label: "Off", enabled: false },
  ]);
  await tray.click("More > Deep");
  expect(await seen("tray-clicked")).toMatchObject([{ action: "deep", data: { n: 1 } }]);
  await expect(tray.clickIcon()).rejects.toThrow("the app does not hear of it");
  await app.evaluate(() => lab.tray.setTitle("Second"));
  expect(await tray.title()).toBe("Second");
  await app.evaluate(() => lab.tray.remove());
  expect(await app.trays()).toEqual([]);
});
