import { automate, expect } from "electrobun-driver/test";

automate("updater", async ({ app, page }) => {
  const check = page.getByRole("button", { name: "Check for updates" });
  const download = page.getByRole("button", { name: "Download" });
  const result = page.locator("#result");

  await download.click();
  await expect(result).toHaveText("Nothing to download");
  await check.click();
  await expect(result).toHaveText("Up to date");

  await app.updater.serve({ version: "1.1.0" });
  await check.click();
  await expect(result).toHaveText("Version 1.1.0 is available");

  await download.click();
  await expect(result).toHaveText("Version 1.1.0 is ready to install");
  await expect(page).toMatchBaseline("updater");

  await app.updater.serve({ version: "1.2.0", fail: "check" });
  await check.click();
  await expect(result).toHaveText(/fail/i);
  await expect(page.getByRole("listitem").last()).toHaveText("Status error");
});
