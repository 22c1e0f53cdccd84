import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { race } from "../support/race.js";

const inFolder = (name) => join(process.env.BENCH_FOLDER, name);

test("times both assertions on the playgrounds' home window", async ({ app, page }) => {
  await app.browserWindow(page).resize(1280, 720);
  await page.waitForFunction(() => innerWidth === 1280);
  const session = await page.context().newCDPSession(page);
  const times = await race(
    () => expect(page).toMatchBaseline("home"),
    () => expect(page).toHaveScreenshot("home.png"),
    { floor: () => session.send("Page.captureScreenshot", { optimizeForSpeed: true }) },
  );
  writeFileSync(inFolder("times.json"), JSON.stringify(times));

  await app.browserWindow(page).resize(1920, 1080);
  await page.waitForFunction(() => innerWidth === 1920);
  await page.screenshot({ path: inFolder("before.png") });
  await page.locator("h1").evaluate((heading) => heading.append(", changed"));
  await page.screenshot({ path: inFolder("after.png") });
});
