import { expect, test } from "electrobun-driver/test";

test("the home window lists the playgrounds and opens one", async ({ app, page }) => {
  await expect(page.getByRole("button")).toHaveCount(17);
  await expect(page).toMatchBaseline("home");

  await page.getByRole("button", { name: "Message box" }).click();
  const playground = await app.window({ title: "Message box" });
  await expect(playground.getByRole("button", { name: "Delete draft" })).toBeVisible();
  await expect(app).toHaveWindowCount(2);
});
