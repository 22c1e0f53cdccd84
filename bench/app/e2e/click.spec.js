import { expect, test } from "electrobun-driver/test";

for (let index = 0; index < Number(process.env.TESTS); index++) {
  test(`click ${index}`, async ({ page }) => {
    await page.getByRole("button").click();
    await expect(page.getByRole("button")).toHaveAttribute("data-clicked", "yes");
  });
}
