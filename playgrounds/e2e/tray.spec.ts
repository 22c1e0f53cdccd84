import { automate, expect } from "electrobun-driver/test";

automate("tray", async ({ app, page }) => {
  await page.getByRole("button", { name: "Add to tray" }).click();
  const tray = await app.tray();
  await expect(tray).toHaveMenuItem("Status > Available", { checked: true });
  expect(await tray.image()).toMatch(/icon\.png$/);

  await tray.clickIcon();
  await tray.click("Status > Busy");
  await expect(page.locator("#status")).toHaveText("Busy");
  await expect(tray).toHaveMenuItem("Status > Busy", { checked: true });
  expect(await tray.title()).toBe("Busy");
  await expect(page).toMatchBaseline("tray");

  await page.getByRole("button", { name: "Remove" }).click();
  await expect(page.locator("#status")).toHaveText("Not in the tray");
  expect(await app.trays()).toHaveLength(0);

  await page.getByRole("button", { name: "Add to tray" }).dblclick();
  await expect(page.locator("#status")).toHaveText("Available");
  await (await app.tray()).click("Status > Busy");
  await expect(page.locator("#status")).toHaveText("Busy");
  expect(await app.trays()).toHaveLength(1);
});
