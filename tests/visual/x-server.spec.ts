import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { compareImages } from "electrobun-driver";
import sharp from "sharp";
import { at, BLUE, box, GREEN, launchStage, RED, Stage } from "./stage.ts";

test.skip(
  process.env.ELECTROBUN_RUNTIME !== "native" || process.platform !== "linux",
  "Other runtime: only a native app on Linux draws on an X server.",
);
test.skip(() => spawnSync("import", ["-version"]).status !== 0, "This machine: ImageMagick's import is not installed.");

/** What the X server shows in the window, taken by ImageMagick on the app's own display. */
async function xPicture({ app }: Stage): Promise<Buffer> {
  const display = await app.evaluate(() => ({ DISPLAY: process.env.DISPLAY, XAUTHORITY: process.env.XAUTHORITY }));
  return execFileSync("import", ["-screen", "-window", "Stage", "png:-"], {
    env: { ...process.env, ...display },
    timeout: 10_000,
  });
}

async function arrange(stage: Stage): Promise<void> {
  const badge = box(at(90, 70, 60, 30), "gold", 'class="badge"');
  const corner = box(at(340, 35, 50, 20), "gold", 'class="corner"');
  await stage.add(`<h1>Behind the tags</h1>${badge}${corner}${box(at(0, 0, 1, 900), GREEN)}`);
  const masked = await stage.tag(at(20.6, 50.6, 200.5, 150), RED, { attributes: 'masks=".badge"' });
  const overlapping = await stage.tag(at(160, 120, 300, 120), "none");
  const pastTheTop = await stage.tag(at(290, 0, 100, 90), GREEN, { attributes: 'masks=".corner"' });
  await stage.tag(at(10, 150, 120, 140), BLUE, { attributes: "transparent" });
  await stage.tag(at(60, 100, 60, 90), BLUE, { host: masked });
  for (const guest of [masked, overlapping, pastTheTop]) await stage.add("<h2>Words in a tag</h2>", guest);
  await stage.page.evaluate(() => scrollTo(0, 30));
}

for (const deviceScaleFactor of [1, 2]) {
  test(`at scale ${deviceScaleFactor}, our picture of overlapping, masked and transparent tags is the X server's`, async () => {
    const app = await launchStage({ deviceScaleFactor });
    try {
      const stage = await Stage.open(app);
      await arrange(stage);
      await expect(async () => {
        const [whole, theirs] = [await app.screenshot(stage.page), await xPicture(stage)];
        const { width, height } = await sharp(theirs).metadata();
        // Scaled, CEF makes its page one CSS pixel larger than the window.
        const ours =
          deviceScaleFactor === 1 ? whole : await sharp(whole).extract({ left: 0, top: 0, width, height }).toBuffer();
        writeFileSync(test.info().outputPath("ours.png"), ours);
        writeFileSync(test.info().outputPath("x-server.png"), theirs);
        // Below a tag that crosses the top edge, GTK paints a strip of its theme's pale grey, which we leave out.
        const threshold = app.info.picturesAs === "webkitgtk" ? 0.05 : undefined;
        const { pass, diffPixels } = await compareImages(theirs, ours, { threshold, maxDiffPixelRatio: 0.005 });
        expect(pass, `${diffPixels} pixels differ`).toBe(true);
        console.log(`${diffPixels} of ${width * height} pixels differ from the X server's picture.`);
      }).toPass({ timeout: 10_000 });
    } finally {
      await app.close();
    }
  });
}
