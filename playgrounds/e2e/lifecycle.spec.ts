import { automate, expect } from "electrobun-driver/test";

automate("lifecycle", async ({ app, page }) => {
  await app.openUrl("playgrounds://notes/42");
  await expect(page.locator("#link")).toHaveText("Note 42");
  await app.reopen();

  await page.getByRole("button", { name: "Edit the note" }).click();
  await expect(page.locator("#note")).toHaveText("Unsaved");
  expect(await app.quit(), "the app quits with unsaved work").toBe(false);
  await expect(page.getByRole("listitem")).toHaveText([/^Deep link/, "Reopened", "Refused to quit"]);
  await expect(page).toMatchBaseline("lifecycle");

  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.locator("#note")).toHaveText("Saved");
});
