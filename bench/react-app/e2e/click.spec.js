import { expect, test } from "electrobun-driver/test";

for (let index = 0; index < Number(process.env.TESTS); index++) {
  test(`adds two todos ${index}`, async ({ page }) => {
    for (const text of ["Milk", "Bread"]) {
      await page.getByLabel("Todo").fill(text);
      await page.getByRole("button", { name: "Add" }).click();
      await expect(page.getByRole("listitem").last()).toHaveText(text);
    }
    await expect(page.getByRole("listitem")).toHaveCount(2);
  });
}
