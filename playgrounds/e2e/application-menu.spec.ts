import { automate, expect } from "electrobun-driver/test";

automate("application-menu", async ({ app, page }) => {
  await expect(page.locator("#wrap")).toHaveText("Off");
  expect(await app.menu.items()).toMatchObject([
    { label: "Playgrounds", submenu: [{ role: "quit" }] },
    { label: "File", submenu: [{ label: "New Note" }, { type: "separator" }, { label: "Export", enabled: false }] },
    { label: "Edit", submenu: [{ role: "copy" }, { role: "paste" }, { role: "selectAll" }] },
    { label: "View", submenu: [{ label: "Word Wrap", checked: false }] },
  ]);
  await app.menu.press("CommandOrControl+N");
  await expect(page.locator("#notes")).toHaveText("1");

  await app.menu.click("File > Export > PDF");
  await expect(page.getByRole("listitem").last()).toHaveText("Picked export as PDF");

  await app.menu.click("View > Word Wrap");
  await expect(app).toHaveMenuItem("View > Word Wrap", { checked: true });
  await expect(page.locator("#wrap")).toHaveText("On");
  await expect(page).toMatchBaseline("application-menu");

  await app.menu.click("File > Export > Markdown");
  await expect(page.getByRole("listitem").last()).toHaveText("Picked export as Markdown");

  // A role acts on the focused webview, with no code in the app.
  const text = page.getByLabel("Text");
  await text.click();
  await app.menu.click("Edit > Select All");
  await expect(text).toHaveJSProperty("selectionStart", 0);
  await expect(text).toHaveJSProperty("selectionEnd", (await text.inputValue()).length);
});
