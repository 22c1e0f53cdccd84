import { automate, expect } from "electrobun-driver/test";

automate("shortcuts", async ({ app, page }) => {
  await page.getByRole("button", { name: "Register", exact: true }).click();
  await expect(app).toHaveShortcut("CommandOrControl+Shift+K");

  await app.shortcuts.press("CommandOrControl+Shift+K");
  await app.shortcuts.press("shift+cmdorctrl+k"); // Any spelling of the same keys.
  await expect(page.locator("#presses")).toHaveText("2");
  await expect(page).toMatchBaseline("shortcuts");

  await page.getByRole("button", { name: "Register", exact: true }).click();
  await expect(page.getByRole("listitem").last()).toHaveText("The keys are taken");

  await page.getByRole("button", { name: "Unregister" }).click();
  await expect(page.locator("#status")).toHaveText("Not registered");
  expect(await app.shortcuts.registered()).toEqual([]);
});
