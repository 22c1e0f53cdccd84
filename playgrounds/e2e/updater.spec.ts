import { automate, expect } from "electrobun-driver/test";

automate("updater", async ({ app, page }) => {
  const check = page.getByRole("button", { name: "Check for updates" });
  const result = page.locator("#result");

  await check.click();
  await expect(result).toHaveText("Up to date");

  await app.updater.serve({ version: "1.1.0" });
  await check.click();
  await expect(result).toHaveText("Version 1.1.0 is available");

  await page.getByRole("button", { name: "Download" }).click();
  await expect(result).toHaveText("Version 1.1.0 is ready to install");
  await expect(page).toMatchBaseline("updater");
});
