import { automate, expect } from "electrobun-driver/test";

const ONE_FILE = { canChooseFiles: true, canChooseDirectory: false, allowsMultipleSelection: false };

automate("file-dialog", async ({ app, page }) => {
  const result = page.locator("#result");
  async function open(name: string, wanted = {}) {
    const [dialog] = await Promise.all([app.waitForEvent("dialog"), page.getByRole("button", { name }).click()]);
    expect(dialog).toMatchObject({ ...ONE_FILE, ...wanted });
    return dialog;
  }

  await (await open("Open a file")).choose(["/data/report.csv"]);
  await expect(result).toHaveText("/data/report.csv");

  await (await open("Open several", { allowsMultipleSelection: true })).choose([
    "/data/spring.png",
    "/data/autumn.png",
  ]);
  await expect(result).toHaveText("/data/spring.png /data/autumn.png");
  await expect(page).toMatchBaseline("file-dialog");

  await (await open("Open a folder", { canChooseFiles: false, canChooseDirectory: true })).choose(["/data"]);
  await expect(result).toHaveText("/data");

  await (await open("Open a file")).dismiss();
  await expect(result).toHaveText("Nothing chosen");
});
