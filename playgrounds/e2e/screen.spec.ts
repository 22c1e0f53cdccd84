import { automate, expect } from "electrobun-driver/test";

automate("screen", async ({ app, page }) => {
  const desk = { x: 0, y: 0, width: 1920, height: 1080 };
  const laptop = { x: 1920, y: 280, width: 1280, height: 800 };
  await app.screen.setDisplays([
    { id: 1, bounds: desk, workArea: desk, scaleFactor: 1, isPrimary: true },
    { id: 2, bounds: laptop, workArea: laptop, scaleFactor: 2, isPrimary: false },
  ]);
  await app.screen.setCursor({ x: 2400, y: 600 });

  await page.getByRole("button", { name: "Measure" }).click();
  await expect(page.getByRole("listitem")).toHaveText([
    "Primary display, 1920 × 1080 at 1x",
    "Other display, 1280 × 800 at 2x",
    "Cursor at 2400, 600",
  ]);
  await expect(page.locator("#map rect")).toHaveCount(2);
  await expect(page).toMatchBaseline("screen");

  // A display may lie above the primary one, and to its left.
  await app.screen.setDisplays([{ bounds: desk, isPrimary: true }, { bounds: { ...laptop, x: -1280, y: -200 } }]);
  await page.getByRole("button", { name: "Measure" }).click();
  await expect(page.locator("#map")).toHaveAttribute("viewBox", "-1300 -220 3240 1320");
});
