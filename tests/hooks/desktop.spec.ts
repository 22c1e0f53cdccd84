import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratch } from "../support/apps.ts";
import { BRIEF, expect, test } from "../support/lab.ts";

test("a shortcut is pressed in any spelling, and only while it is registered", async ({ app }) => {
  await app.evaluate(({ GlobalShortcut }) =>
    GlobalShortcut.register("CommandOrControl+Shift+K", () => lab.seen.push(["pressed"])),
  );
  expect(await app.shortcuts.registered()).toEqual(["CommandOrControl+Shift+K"]);
  await app.shortcuts.press("shift + cmdorctrl + k");
  await expect(app.shortcuts.press("Alt+K", BRIEF)).rejects.toThrow(
    'No shortcut "Alt+K". The app has registered: CommandOrControl+Shift+K.',
  );
  await expect(app.shortcuts.press("Shift+")).rejects.toThrow("not an accelerator");
  await app.evaluate(({ GlobalShortcut }) => GlobalShortcut.unregisterAll());
  await expect(app.shortcuts.press("CmdOrCtrl+Shift+K", BRIEF)).rejects.toThrow("registered: nothing");
  expect(await app.evaluate(() => lab.seen.filter(([name]) => name === "pressed").length)).toBe(1);
});

test("the clipboard carries text and images both ways, and is each app's own", async ({ app, launch }) => {
  const png = readFileSync(join(ROOT, "playgrounds/src/shared/icon.png"));
  await app.clipboard.writeText("héllo 😀");
  expect(await app.evaluate(({ Utils }) => Utils.clipboardReadText())).toBe("héllo 😀");
  expect(await (await launch()).clipboard.readText()).toBeNull();
  await app.evaluate(({ Utils }, png) => Utils.clipboardWriteImage(png), new Uint8Array(png));
  expect(await app.clipboard.readImage()).toEqual(png);
  expect(await app.clipboard.readText()).toBeNull();

  // Larger than one piece of the agent's mailbox.
  const large = Buffer.concat([png, Buffer.alloc(1_000_000, 7)]);
  await app.clipboard.writeImage(large);
  expect(Buffer.from(await app.evaluate(({ Utils }) => Utils.clipboardReadImage())).equals(large)).toBe(true);
  await expect(app.clipboard.writeImage(Buffer.from("no"))).rejects.toThrow("bytes of a PNG");
});

test("the clipboard is pasted into a field, and not into what takes no input", async ({ app, page }) => {
  await app.clipboard.writeText("Pasted");
  await page.getByLabel("Note").clear();
  await app.clipboard.paste(page.getByLabel("Note"));
  await expect(page.getByLabel("Note")).toHaveValue("Pasted");
  await expect(app.clipboard.paste(page.getByText("Title bar"))).rejects.toThrow("does not take the focus");
});

test("shell calls, notifications and the dock icon are recorded and not carried out", async ({ app }) => {
  const file = join(scratch(), "keep.txt");
  writeFileSync(file, "");
  await app.evaluate(({ Utils }, file) => {
    Utils.openExternal("https://example.com/");
    for (const call of ["openPath", "showItemInFolder", "moveToTrash"]) Utils[call](file);
    Utils.showNotification({ title: "Done", body: "All of it", silent: true });
    Utils.setDockIconVisible(false);
  }, file);
  expect(await app.shellCalls()).toEqual([
    { kind: "openExternal", target: "https://example.com/" },
    ...["openPath", "showItemInFolder", "moveToTrash"].map((kind) => ({ kind, target: file })),
  ]);
  expect(await app.notifications()).toEqual([{ title: "Done", body: "All of it", subtitle: "", silent: true }]);
  expect(await app.dockIconVisible()).toBe(false);
  expect(existsSync(file)).toBe(true);
});

test("a file is trashed when the test asks", async ({ launch }) => {
  const file = join(scratch(), "old.txt");
  writeFileSync(file, "");
  const app = await launch({ perform: ["moveToTrash"] });
  await app.evaluate(({ Utils }, file) => Utils.moveToTrash(file), file);
  expect(existsSync(file)).toBe(false);
});

test("moveToTrashInHome trashes the app's own files and no others", async ({ launch }) => {
  const app = await launch({ perform: ["moveToTrashInHome"] });
  const files = [join(app.info.userDataDir, "own.txt"), join(scratch(), "other.txt")];
  for (const file of files) writeFileSync(file, "");
  await app.evaluate(({ Utils }, files) => files.map((file) => Utils.moveToTrash(file)), files);
  expect(files.map((file) => existsSync(file))).toEqual([false, true]);
});

test("the app sees the displays and the cursor that a script sets", async ({ app }) => {
  const [desk, laptop] = [0, 2560].map((x) => ({ x, y: 0, width: 2560, height: 1440 }));
  await app.screen.setDisplays([{ bounds: desk }, { bounds: laptop, scaleFactor: 2 }]);
  await app.screen.setCursor({ x: 3000, y: 20 });
  expect(
    await app.evaluate(({ Screen }) => [
      Screen.getAllDisplays(),
      Screen.getPrimaryDisplay().id,
      Screen.getCursorScreenPoint(),
    ]),
  ).toEqual([
    [
      { id: 1, bounds: desk, workArea: desk, scaleFactor: 1, isPrimary: true },
      { id: 2, bounds: laptop, workArea: laptop, scaleFactor: 2, isPrimary: false },
    ],
    1,
    { x: 3000, y: 20 },
  ]);
  await expect(app.screen.setDisplays([])).rejects.toThrow("Exactly one display must be primary");
});
