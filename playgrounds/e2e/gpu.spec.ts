import { automate, expect } from "electrobun-driver/test";

automate("gpu", async ({ app, page }) => {
  const surface = await app.surface(page.locator("electrobun-wgpu"));
  await expect(page.getByRole("listitem")).toHaveText(["Drawing"]);
  await surface.waitForFrames(2);

  await surface.hold({ time: 250 });
  await expect(page).toMatchBaseline("gpu");

  await surface.mouse.click(80, 60);
  await expect(page.getByRole("listitem").last()).toHaveText("Moved the centre");
  await expect(surface).toMatchBaseline("gpu-clicked");
  await surface.resume();
});
