import { automate, expect } from "electrobun-driver/test";

automate("context-menu", async ({ app, page }) => {
  async function rightClick(note: string) {
    const shown = app.waitForEvent("contextmenu");
    await page.getByRole("heading", { name: note }).click({ button: "right" });
    return shown;
  }

  const first = await rightClick("Holiday");
  expect(await first.items()).toMatchObject([
    { label: "Label", submenu: ["Urgent", "Later"].map((label) => ({ label, action: "label", checked: false })) },
    { type: "separator" },
    { label: "Clear Label", action: "clear", enabled: false },
  ]);
  await first.click("Label > Later");
  await expect(page.locator("#holiday")).toHaveText("Later");
  await expect(page.locator("#groceries")).toHaveText("No label");

  const second = await rightClick("Holiday");
  await expect(second).toHaveMenuItem("Label > Later", { checked: true });
  await expect(second).toHaveMenuItem("Clear Label", { enabled: true });
  await second.dismiss();
  await expect(page).toMatchBaseline("context-menu");

  await page.evaluate(() => addEventListener("contextmenu", (event) => (document.title = `${event.defaultPrevented}`)));
  await (await rightClick("Holiday")).click("Clear Label");
  await expect(page.locator("#holiday")).toHaveText("No label");
  await expect(page.getByRole("listitem").last()).toHaveText("Cleared holiday");
  await expect(page, "the renderer's own menu stays away").toHaveTitle("true");
});
