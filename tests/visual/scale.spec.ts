// A Retina screen, which `deviceScaleFactor` stands in for.
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { unusedBaselines } from "../../dist/src/visual/review.js";
import { scaleSuffix } from "../../dist/src/visual/scale.js";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";

test("each scale has its own baseline, and one with no suffix stays with the scale that it was taken at", async ({
  launch,
}) => {
  const [project, folder] = [makeApp(), scratch()];
  const screens = [];
  for (const scale of [1, 2]) {
    const app = await launch({ app: project, runtime: "headless", bundle: undefined, deviceScaleFactor: scale });
    const page = await app.firstWindow();
    await app.screenshot(page, { path: join(folder, `taken-at-${scale}.png`) });
    screens.push((name) => scaleSuffix(app, page, join(folder, name), page, { timeout: 10_000 }));
  }
  const [plain, retina] = screens;
  expect([await plain("new"), await retina("new")]).toEqual(["", "@2x"]);
  expect([await retina("taken-at-1"), await retina("taken-at-2")]).toEqual(["@2x", ""]);
});

test("a run on one screen leaves the other's baselines unpruned", () => {
  const folder = scratch();
  writeFiles(folder, { "a.png": "", "a@2x.png": "", "gone@2x.png": "" });
  for (const used of ["a.png", "a@2x.png"])
    expect(unusedBaselines([{ baseline: join(folder, used), folder }])).toEqual([join(folder, "gone@2x.png")]);
});
