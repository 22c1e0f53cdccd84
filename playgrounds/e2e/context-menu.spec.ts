import { automate, expect } from "electrobun-driver/test";

automate("context-menu", async ({ app, page }) => {
  async function rightClick(note: string) {
    const shown = app.waitForEvent("contextmenu");
    await page.getByRole("heading", { name: note }).click({ button: "right" });
    return shown;
  }

  const first = await rightClick("Holiday");
  await expect(first).toHaveMenuItem("Clear Label", { enabled: false });
  await first.click("Label > Later");
  await expect(page.locator("#holiday")).toHaveText("Later");
  await expect(page.locator("#groceries")).toHaveText("No label");

  const second = await rightClick("Holiday");
  await expect(second).toHaveMenuItem("Label > Later", { checked: true });
  await expect(second).toHaveMenuItem("Clear Label", { enabled: true });
  await second.dismiss();
  await expect(page).toMatchBaseline("context-menu");
});
