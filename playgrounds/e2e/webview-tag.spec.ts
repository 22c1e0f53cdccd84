import { automate, expect } from "electrobun-driver/test";

automate("webview-tag", async ({ app, page }) => {
  const guest = await app.webview(page.locator("electrobun-webview"));
  await expect(guest.getByRole("heading")).toHaveText("Inside the tag");

  await guest.getByRole("button", { name: "Wave" }).click();
  await guest.getByRole("button", { name: "Wave" }).click();
  await expect(page.locator("#heard")).toHaveText("Wave 2");
  await expect(page.getByRole("listitem")).toHaveCount(2);

  // The picture of the window has the tag's page drawn into it.
  await expect(page).toMatchBaseline("webview-tag");
});
