import { BRIEF, expect, test } from "../support/lab.ts";

const MENU = [
  {
    label: "File",
    submenu: [
      { label: "New", action: "new", accelerator: "n", data: { kind: "note" } },
      { type: "separator" },
      { label: "Save", action: "save", enabled: false },
      { label: "Secret", action: "secret", hidden: true },
      { label: "A > B 🚀", action: "odd", checked: true },
      { label: "Recent", submenu: [{ label: "Plan", action: "plan" }] },
    ],
  },
  {
    label: "Edit",
    submenu: ["selectAll", "cut", "paste", "undo", "minimize", "quit", "about"].map((role) => ({ role })),
  },
];

const setMenu = (app, menu = MENU) =>
  app.evaluate(({ ApplicationMenu }, menu) => ApplicationMenu.setApplicationMenu(menu), menu);

test("the application menu reads as a tree and sends picks to the app", async ({ app, seen }) => {
  await setMenu(app);
  const [file, edit] = await app.menu.items();
  expect(file.submenu[0]).toMatchObject({
    label: "New",
    accelerator: "n",
    data: { kind: "note" },
    enabled: true,
    checked: false,
  });
  expect(edit.submenu[0]).toMatchObject({ label: "Select All", role: "selectAll" });
  await app.menu.click("File > New");
  await app.menu.click("File>Recent>Plan");
  await app.menu.click("File > A > B 🚀");
  await app.menu.click(["File", "A > B 🚀"]);
  const picks = await seen("application-menu-clicked");
  expect(picks.map(({ action }) => action)).toEqual(["new", "plan", "odd", "odd"]);
  expect(picks[0].data).toEqual({ kind: "note" });
  expect(app.notes().some((note) => note.includes("no application menu on Linux"))).toBe(process.platform === "linux");
});

test("a menu refuses what a person could not pick, and lists what is there", async ({ app, seen }) => {
  await setMenu(app);
  const has = '"File" has: New, Save (disabled), A > B 🚀, Recent.';
  await expect(app.menu.click("File > Sav", BRIEF)).rejects.toThrow(`No menu item "File > Sav". ${has}`);
  await expect(app.menu.click("File > Save", BRIEF)).rejects.toThrow(`"File > Save" is disabled. ${has}`);
  await expect(app.menu.click("File > Secret", BRIEF)).rejects.toThrow("is hidden");
  await expect(app.menu.click("File > Recent", BRIEF)).rejects.toThrow('opens a submenu. "File > Recent" has: Plan.');
  await expect(app.menu.click("Edit > About")).rejects.toThrow('cannot carry out the role "about"');
  expect(await seen("application-menu-clicked")).toEqual([]);
});

test("a click waits for its item", async ({ app, seen }) => {
  const clicked = app.menu.click("File > New");
  await app.evaluate(
    ({ ApplicationMenu }, menu) => void setTimeout(() => ApplicationMenu.setApplicationMenu(menu), 100),
    MENU,
  );
  await clicked;
  expect(await seen("application-menu-clicked")).toHaveLength(1);
});

test("a click that opens a dialog returns, and one made while a dialog is open is refused", async ({ app }) => {
  await setMenu(app);
  await app.evaluate(({ ApplicationMenu, Utils }) =>
    ApplicationMenu.on("application-menu-clicked", () => Utils.showMessageBox({ message: "Sure?" })),
  );
  const opened = app.waitForEvent("dialog");
  await app.menu.click("File > New");
  app.setDefaultTimeout(300);
  await expect(app.menu.click("File > New")).rejects.toThrow('waiting for an answer to the message box "Sure?"');
  await (await opened).accept();
});

test("roles edit the page, change the window and quit", async ({ app, page }) => {
  await setMenu(app);
  const note = page.getByLabel("Note");
  await note.focus();
  await app.menu.click("Edit > Select All");
  await app.menu.click("Edit > Cut");
  await expect(note).toHaveValue("");
  expect(await app.clipboard.readText()).toBe("Some text");
  await app.clipboard.writeText("Other");
  await app.menu.click("Edit > Paste");
  await expect(note).toHaveValue("Other");
  await app.menu.click("Edit > Undo");
  await expect(note).not.toHaveValue("Other");

  await app.menu.click("Edit > Minimize");
  await expect(page).toHaveWindowState({ minimized: true });
  await app.menu.click("Edit > Quit");
  expect(await app.exited()).toEqual({ code: 0, signal: null });
});

test("a context menu takes one pick", async ({ app, seen }) => {
  const shown = app.waitForEvent("contextmenu");
  await app.evaluate(({ ContextMenu }) =>
    ContextMenu.showContextMenu([{ label: "Rename", action: "rename", data: 7 }]),
  );
  const menu = await shown;
  expect(app.contextMenu()).toBe(menu);
  await menu.click("Rename");
  expect(await seen("context-menu-clicked")).toMatchObject([{ action: "rename", data: 7 }]);
  await expect(menu.click("Rename")).rejects.toThrow("The context menu is closed");
});

test("a tray has a title, an image and a menu, and takes clicks until it is removed", async ({ app, seen }) => {
  await expect(app.tray(BRIEF)).rejects.toThrow("No tray. The app has: none.");
  await app.evaluate(({ Tray }) => {
    lab.tray = new Tray({ title: "Idle", image: "views://other/icon.png" });
    lab.tray.setMenu([{ type: "normal", label: "Pause", action: "pause" }]);
    lab.tray.setTitle("Busy");
  });
  const tray = await app.tray({ title: "Busy" });
  expect(await tray.image()).toMatch(/icon\.png$/);
  await tray.clickIcon();
  await tray.click("Pause");
  expect((await seen("tray-clicked")).map(({ action }) => action)).toEqual(["", "pause"]);
  await app.evaluate(() => lab.tray.remove());
  expect(await app.trays()).toEqual([]);
  await expect(tray.click("Pause", BRIEF)).rejects.toThrow("not in the tray");
});

test("an accelerator picks its item in any spelling, in each kind of menu", async ({ app, seen }) => {
  await app.evaluate(({ ApplicationMenu, ContextMenu, Tray }) => {
    const items = [
      { label: "Save as", action: "as", accelerator: "CommandOrControl+Shift+S" },
      { label: "Open", action: "open", accelerator: "o" },
      { label: "Print", action: "print", accelerator: "CmdOrCtrl+P", enabled: false },
    ];
    ApplicationMenu.setApplicationMenu([{ label: "File", submenu: items }]);
    new Tray({ title: "Keys" }).setMenu(items.map((item) => ({ ...item, type: "normal" })));
    ContextMenu.showContextMenu(items);
  });
  await app.contextMenu().press("ControlOrMeta+O");
  await app.menu.press("shift+cmdorctrl+s");
  expect(await seen("context-menu-clicked")).toMatchObject([{ action: "open" }]);
  expect(await seen("application-menu-clicked")).toMatchObject([{ action: "as" }]);
  await expect((await app.tray()).press("CmdOrCtrl+Shift+S", BRIEF)).rejects.toThrow("SDK drops the accelerators");
  await expect(app.menu.press("CmdOrCtrl+P", BRIEF)).rejects.toThrow('"Print" is disabled');
  await expect(app.menu.press("Alt+Q", BRIEF)).rejects.toThrow(
    "The menu has: CommandOrControl+Shift+S (File > Save as)",
  );
  await expect(app.menu.press("Ctrl+")).rejects.toThrow("is not an accelerator");
});
