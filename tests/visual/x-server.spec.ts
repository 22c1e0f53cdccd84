import { execFileSync, spawnSync } from "node:child_process";
import { expect } from "@playwright/test";
import { compareImages } from "electrobun-driver";
import { at, BLUE, box, GREEN, RED, type Stage, test } from "./stage.ts";

/** What the X server shows in the window, taken by ImageMagick on the app's own display. */
async function xPicture({ app }: Stage): Promise<Buffer> {
  const display = await app.evaluate(() => ({ DISPLAY: process.env.DISPLAY, XAUTHORITY: process.env.XAUTHORITY }));
  return execFileSync("import", ["-screen", "-window", "Stage", "png:-"], {
    env: { ...process.env, ...display },
    timeout: 10_000,
  });
}

test("our picture of overlapping, masked and transparent tags is the X server's", async ({ stage }) => {
  test.skip(
    stage.app.runtime !== "native" || process.platform !== "linux",
    "Only a native app on Linux draws on an X server.",
  );
  test.skip(spawnSync("import", ["-version"]).status !== 0, "ImageMagick's import is not installed.");

  await stage.add(
    `<h1>Behind the tags</h1>${box(at(90, 70, 60, 30), "gold", 'class="badge"')}${box(at(0, 0, 1, 900), GREEN)}`,
  );
  const lower = await stage.tag(at(20.6, 50.6, 200.5, 150), RED, { attributes: 'masks=".badge"' });
  const upper = await stage.tag(at(160, 120, 300, 120), "none");
  const cut = await stage.tag(at(290, 0, 100, 90), GREEN);
  await stage.tag(at(10, 150, 120, 140), BLUE, { attributes: "transparent" });
  await stage.tag(at(60, 220, 60, 60), BLUE, { host: lower });
  for (const guest of [lower, upper, cut]) await stage.add("<h2>Words in a tag</h2>", guest);
  await stage.page.evaluate(() => scrollTo(0, 30));

  await expect(async () => {
    const ours = await stage.app.screenshot(stage.page);
    const theirs = await xPicture(stage);
    await test.info().attach("window-actual.png", { body: ours, contentType: "image/png" });
    await test.info().attach("window-expected.png", { body: theirs, contentType: "image/png" });
    const { pass, diffPixels } = await compareImages(theirs, ours, { maxDiffPixelRatio: 0.005 });
    test.info().annotations.push({ type: "differing pixels", description: `${diffPixels} of ${400 * 300}` });
    expect(pass, `${diffPixels} pixels differ`).toBe(true);
  }).toPass({ timeout: 10_000 });
  const hostAlone = await compareImages(await xPicture(stage), await stage.page.screenshot(), {
    maxDiffPixelRatio: 0.2,
  });
  expect(hostAlone.pass, "Playwright's own screenshot lacks the tags").toBe(false);
});
