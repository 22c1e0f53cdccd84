import { automate, expect, type ScriptOptions } from "electrobun-driver/test";
import { closeWith, newestEntry } from "../support/person.ts";

/**
 * Electrobun draws neither menu on Linux, and there both bodies return at their first line. The driver takes menus from
 * the SDK, so the rest can be checked once the body is past that line.
 */
const pastTheLinuxCheck: ScriptOptions = {
  async before({ app }) {
    if (process.platform !== "linux") return;
    const reportAs = (value: string) =>
      app.evaluate((_, value) => void Object.defineProperty(process, "platform", { value }), value);
    await reportAs("darwin");
    app.once("window", () => reportAs("linux"));
  },
};

automate("Application menu playground", pastTheLinuxCheck, async ({ app, page }) => {
  const apply = (name: string) => page.getByRole("button", { name }).click();
  async function pick(path: string, action: string) {
    await app.menu.click(path);
    await expect(newestEntry(page).locator(".action")).toHaveText(action);
  }

  await expect(app).toHaveMenuItem("Test > Click Me!", { accelerator: "CommandOrControl+T" });
  await expect(app).toHaveMenuItem("Test > Disabled Item", { enabled: false });
  await pick("Test > Click Me!", "test-action");

  await apply("Checkboxes");
  await expect(app).toHaveMenuItem("Options > Option A (checked)", { checked: true });
  await expect(app).toHaveMenuItem("Options > Option B", { checked: false });
  await expect(app).not.toHaveMenuItem("Test");

  await apply("Nested Submenus");
  await pick("Navigate > Level 1 > Level 2 > Item 2B", "2b");

  await apply("Standard Roles");
  const text = page.locator("#testTextarea");
  await text.fill("carrot");
  await app.menu.click("Edit > Select All");
  await app.menu.click("Edit > Cut");
  await expect(text).toHaveValue("");
  await expect(app).toHaveClipboardText("carrot");
  await app.menu.click("Edit > Paste");
  await expect(text).toHaveValue("carrot");

  await apply("Accelerator Matrix");
  await expect(app).toHaveMenuItem("File > Save As...", { accelerator: "CommandOrControl+Shift+S" });
  await pick("Tabs > Tab 2", "tab-2");

  await apply("Text Editing Roles");
  await expect(app).toHaveMenuItem("Emacs > Yank", { role: "yank" });
  await closeWith(page.locator("#doneBtn"));
});

automate("Context menu playground", pastTheLinuxCheck, async ({ app, page }) => {
  const openBy = async (click: () => Promise<void>) =>
    (await Promise.all([app.waitForEvent("contextmenu"), click()]))[0];
  const show = (name: string) => openBy(() => page.getByRole("button", { name }).click());
  const action = newestEntry(page).locator(".action");

  await (await show("Basic Menu")).click("Action 3");
  await expect(action).toHaveText("action-3");

  await (await show("With Custom Data")).click("Item with number data");
  await expect(newestEntry(page).locator(".data")).toHaveText('Data: {"value":42}');

  const mixed = await show("Disabled Items");
  await expect(mixed).toHaveMenuItem("Disabled Action", { enabled: false });
  await expect(mixed).toHaveMenuItem("Submenu with disabled > Disabled in sub", { enabled: false });
  await mixed.click("Submenu with disabled > Enabled in sub");
  await expect(action).toHaveText("sub-enabled");

  const keyed = await show("Custom Accelerators");
  await expect(keyed).toHaveMenuItem("More Options > Option B", { accelerator: "b" });
  await keyed.dismiss();

  await (await show("Submenus")).dismiss();
  const current = await openBy(() => page.locator("#testArea").click({ button: "right" }));
  await current.click("File > Export");
  await expect(action).toHaveText("file-export");
  await closeWith(page.locator("#doneBtn"));
});
