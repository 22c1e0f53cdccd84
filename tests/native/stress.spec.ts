import { expect } from "electrobun-driver/test";
import { tagIds, test } from "./sample.ts";

for (let round = 1; round <= 20; round++) {
  test(`two apps at once do not meet, round ${round} @stress`, async ({ launch }) => {
    const apps = await Promise.all([launch(), launch()]);
    for (const app of apps) {
      const page = await app.firstWindow();
      // Until its socket is open a page talks over the bridge, which no other app can take.
      await page.waitForFunction("(window.view?.bunSocket ?? window.view?.hostSocket)?.readyState === 1");
      await page.getByRole("button").click();
      await expect(page.locator("output")).toHaveText(String(await app.evaluate(() => process.pid)));
      expect(await page.evaluate('localStorage.getItem("seen")')).toBeNull();
      await page.evaluate('localStorage.setItem("seen", "yes")');
      expect(app.windows()).toHaveLength(1);
    }
  });
}

for (let round = 1; round <= 30; round++) {
  test(`a launch finds every tag, round ${round} @stress`, async ({ app, page }) => {
    await expect(page.locator("electrobun-webview")).toHaveCount(3);
    const { found, wanted } = await tagIds(app, page);
    expect(found).toEqual(wanted);
    expect(new Set(app.webviews()).size).toBe(3);
  });
}
