import { automate, expect } from "electrobun-driver/test";

automate("file-dialog", async ({ app, page }) => {
  const result = page.locator("#result");

  app.once("dialog", (dialog) => dialog.choose(["/data/report.csv"]));
  await page.getByRole("button", { name: "Open a file" }).click();
  await expect(result).toHaveText("/data/report.csv");

  app.once("dialog", (dialog) => dialog.choose(["/data/spring.png", "/data/autumn.png"]));
  await page.getByRole("button", { name: "Open several" }).click();
  await expect(result).toHaveText("/data/spring.png /data/autumn.png");
  await expect(page).toMatchBaseline("file-dialog");

  app.once("dialog", (dialog) => dialog.choose(["/data"]));
  await page.getByRole("button", { name: "Open a folder" }).click();
  await expect(result).toHaveText("/data");

  app.once("dialog", (dialog) => dialog.dismiss());
  await page.getByRole("button", { name: "Open a file" }).click();
  await expect(result).toHaveText("Nothing chosen");
});
