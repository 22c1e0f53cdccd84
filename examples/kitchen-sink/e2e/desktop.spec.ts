import { existsSync } from "node:fs";
import { automate, expect, test } from "electrobun-driver/test";
import { has } from "../support/bugs.ts";
import { strictly } from "../support/kitchen.ts";
import { closeWith, expectWindow, newestEntry, press } from "../support/person.ts";

test.use(strictly);

automate("Tray playground", async ({ app, page, person }) => {
  await expectWindow(app, page, "Tray Playground", { x: 200, y: 50, width: 500, height: 750 });
  await page.locator("#trayTitle").fill("Carrots");
  await press(page, "Create Tray");
  const tray = await app.tray({ title: "Carrots" });
  expect(existsSync(await tray.image()), "the tray's image is a file").toBe(true);
  expect(await tray.image()).toMatch(/electrobun-logo-32-template\.png$/);
  const item = (label: string, more = {}) => ({
    type: "normal",
    label,
    enabled: true,
    checked: false,
    hidden: false,
    ...more,
  });
  await expect
    .poll(() => tray.items(), "the tray's menu")
    .toMatchObject([
      item("Action 1"),
      item("Action 2"),
      { type: "separator" },
      item("More Options", { submenu: [item("Sub Item A"), item("Sub Item B")] }),
      item("Close"),
    ]);
  await tray.click("Action 2");
  await expect.poll(person.log).toContain("Tray clicked: action-2");
  await tray.click("More Options > Sub Item B");
  await expect.poll(person.log).toContain("Tray clicked: sub-b");

  await page.locator("#newTitle").fill("Parsnips");
  await press(page, "Update Title");
  await expect(app).toHaveTray({ title: "Parsnips" });

  await press(page, "Start Counter");
  await expect(app).toHaveTray({ title: /^Count: (?!1$)\d+$/ });
  await press(page, "Stop Counter");
  await expect(newestEntry(page)).toContainText("Stopped counter");
  const stoppedAt = await tray.title();
  // A timer in the app that is longer than the counter's second ends after the tick that must not come.
  await app.evaluate(() => new Promise((resolve) => setTimeout(resolve, 1100)));
  expect(await tray.title(), "the counter has stopped").toBe(stoppedAt);

  await page.getByLabel("Include Submenu").uncheck();
  await page.locator("#trayTitle").fill("Turnips");
  await press(page, "Create Tray");
  const plain = await app.tray({ title: "Turnips" });
  await expect(plain).toHaveMenuItem("Action 1");
  await expect(plain).not.toHaveMenuItem("More Options");
  expect(await app.trays(), "the new tray replaces the old one").toHaveLength(1);

  await press(page, "Remove Tray");
  await expect(app).not.toHaveTray();

  await page.getByLabel("Show Context Menu").uncheck();
  await press(page, "Create Tray");
  const bare = await app.tray();
  await bare.clickIcon();
  await expect.poll(person.log).toContain("Tray clicked: ");
  expect(await bare.items(), "it has no menu").toEqual([]);
  await closeWith(page.locator("#doneBtn"));
  await expect(app).not.toHaveTray();
});

automate("Global shortcuts playground", async ({ app, page }) => {
  await expectWindow(app, page, "Global Shortcuts Playground", { x: 200, y: 50, width: 550, height: 750 });
  const [first, second] = ["CommandOrControl+Shift+T", "Alt+Shift+Space"];
  const counts = page.locator("#activeShortcuts .count");

  await press(page, "Register Shortcut");
  await expect(app).toHaveShortcut(first);
  await press(page, second);
  await press(page, "Register Shortcut");
  await expect(counts).toHaveText(["Triggers: 0", "Triggers: 0"]);

  await app.browserWindow(page).blur();
  for (const keys of [first, second, first]) await app.shortcuts.press(keys);
  await expect(counts).toHaveText(["Triggers: 2", "Triggers: 1"]);
  expect((await app.notifications()).map(({ body }) => body)).toEqual([first, second, first]);

  await press(page, "Unregister");
  await expect.poll(() => app.shortcuts.registered(), "Unregister leaves the other shortcut").toEqual([first]);
  await expect(counts).toHaveCount(1);
  await press(page, "Unregister All");
  await expect(app).not.toHaveShortcut(first);
  await expect(counts).toHaveCount(0);

  await press(page, "Register Shortcut");
  await expect(app).toHaveShortcut(second);
  await closeWith(page.locator("#doneBtn"));
  await expect(app).not.toHaveShortcut(second);
});

automate("Clipboard playground", async ({ app, page }) => {
  await expectWindow(app, page, "Clipboard Playground", { x: 200, y: 50, width: 550, height: 800 });
  await press(page, "Read Clipboard");
  await expect(page.locator("#readResult")).toContainText("empty");

  await app.clipboard.writeText("From <another> app 🥕");
  await press(page, "Read Clipboard");
  await expect(page.locator("#readResult")).toHaveText("From <another> app 🥕");
  await expect(page.locator("#formats")).toHaveText(/formats: text$/);
  await app.clipboard.paste(page.locator("#pasteTest"));
  await expect(page.locator("#pasteTest")).toHaveValue("From <another> app 🥕");

  await page.locator("#writeText").fill("Grüße from the playground");
  await press(page, "Write to Clipboard");
  await expect(app).toHaveClipboardText("Grüße from the playground");
  await closeWith(page.locator("#doneBtn"));
});

automate("Clipboard playground", { title: "pasting its own text" }, async ({ app, page }) => {
  const what = "the app freezes for a minute, and pastes nothing.";
  const freezes = process.env.ELECTROBUN_DESKTOP === "real" && has(app, { what, versions: ["2.0.1"], on: "cef" });
  test.skip(freezes, `Upstream bug: ${what}`);
  await page.locator("#writeText").fill("carrot");
  await press(page, "Write to Clipboard");
  await expect(app).toHaveClipboardText("carrot");
  await app.clipboard.paste(page.locator("#pasteTest"));
  await expect(page.locator("#pasteTest")).toHaveValue("carrot");
});
