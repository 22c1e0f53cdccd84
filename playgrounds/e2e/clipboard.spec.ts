import { automate, expect } from "electrobun-driver/test";

automate("clipboard", async ({ app, page }) => {
  await page.getByRole("button", { name: "Copy text" }).click();
  await expect(app).toHaveClipboardText("Copied in the playground");

  await app.clipboard.writeText("Copied in another app");
  await page.getByRole("button", { name: "Paste" }).click();
  await expect(page.locator("#text")).toHaveText("Copied in another app");

  await page.getByRole("button", { name: "Copy image" }).click();
  await expect.poll(() => app.clipboard.readImage()).toBeTruthy();
  await page.getByRole("button", { name: "Paste" }).click();
  await expect(page.locator("#image")).toHaveJSProperty("naturalWidth", 32);
  await expect(page.getByRole("listitem")).toHaveCount(4);
  await expect(page).toMatchBaseline("clipboard");

  await app.evaluate(({ Utils }) => Utils.clipboardClear());
  await page.getByRole("button", { name: "Paste" }).click();
  await expect(page.getByRole("listitem").last()).toHaveText("Pasted nothing");
});
