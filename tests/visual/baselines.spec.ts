import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect } from "@playwright/test";
import { assertBaseline } from "electrobun-driver";
import sharp from "sharp";
import { plain } from "./pictures.ts";
import { at, BLUE, box, launchStage, RED, Stage, test as staged } from "./stage.ts";

/** `check` asserts on the window against the baseline at `file`, in folders of the test's own. */
const test = staged.extend({
  baseline: async ({ stage: { app, page } }, use, info) => {
    const folders = { snapshotDir: info.outputPath("snapshots"), outputDir: info.outputPath("results") };
    const file = info.outputPath("snapshots", `${process.platform}-${app.browserView(page).renderer}`, "scene.png");
    const check = (options = {}) => assertBaseline(page, "scene", { ...folders, timeout: 10_000, ...options });
    const put = (bytes: Buffer) => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes);
    };
    const { CI } = process.env;
    process.env.CI = "";
    await use({ file, check, put, write: () => check({ update: "missing" }), bytes: () => readFileSync(file) });
    process.env.CI = CI ?? "";
  },
});
/** For checks that are to fail, which otherwise go on looking until the timeout. */
const SOON = { timeout: 300 };

const CHANGES = {
  "a one-pixel shift": (p) => p.style.setProperty("translate", "1px 0"),
  "a changed word": (p) => p.replaceChildren("Total: 18 files"),
  "a slightly changed colour": (p) => p.style.setProperty("background", "#e0e7ff"),
};

for (const [kind, change] of Object.entries(CHANGES)) {
  test(`${kind} in a tag fails by default, and the message names the tag`, async ({ stage, baseline }) => {
    const guest = await stage.tag(at(100, 100, 200, 100), "white");
    await stage.add('<p style="margin: 0; width: 150px; background: #eef2ff">Total: 13 files</p>', guest);
    await baseline.write();
    await baseline.check();
    await guest.locator("p").evaluate(change);
    await expect(baseline.check(SOON)).rejects.toThrow(
      /pixels differ.*\n {2}\d+ within .* at \(1\d\d, 10\d\), in the webview tag .*guest.html\n/,
    );
  });
}

test("a change in two webviews is located in each", async ({ stage, baseline }) => {
  const guest = await stage.tag(at(100, 100, 200, 100), RED);
  await baseline.write();
  await stage.add(box(at(5, 6, 10, 10), BLUE));
  await stage.add(box(at(20, 30, 40, 5), BLUE), guest);
  const { message } = await baseline.check(SOON).catch((error) => error);
  expect(message).toContain("300 of 120000 pixels differ (0.25%):");
  expect(message).toContain(`200 within 40×5 at (120, 130), in the webview tag ${guest.url()}`);
  expect(message).toContain(`100 within 10×10 at (5, 6), in the window's page ${stage.page.url()}`);
  await baseline.check({ maxDiffPixels: 300 });
});

test("waits for the window to come to match", async ({ stage, baseline }) => {
  await baseline.write();
  await stage.add(box(at(0, 0, 10, 10), BLUE));
  await stage.page.evaluate(() => setTimeout(() => document.body.replaceChildren(), 400));
  await baseline.check();
  expect(await stage.page.locator("div").count()).toBe(0);
});

test("a missing baseline fails and is written, and then passes", async ({ baseline }) => {
  await expect(baseline.check()).rejects.toThrow(/There was no baseline, so .*scene.png was written/);
  await baseline.check();
  expect(readdirSync(dirname(baseline.file))).toEqual(["scene.png"]);
});

test("a missing baseline is not written on CI, with updates off, or by not", async ({ baseline }) => {
  await expect(baseline.check({ update: "none" })).rejects.toThrow("because updates are turned off");
  await expect(baseline.check({ not: true, update: "all" })).rejects.toThrow("to differ from");
  process.env.CI = "true";
  await expect(baseline.check()).rejects.toThrow("because this is CI");
  expect(existsSync(baseline.file)).toBe(false);
});

test("missing leaves a changed baseline, changed leaves a tolerated one, and all leaves neither", async ({
  stage,
  baseline,
}) => {
  await baseline.write();
  const first = baseline.bytes();
  await stage.add(box(at(0, 0, 10, 10), BLUE));
  await expect(baseline.check({ ...SOON, update: "missing" })).rejects.toThrow("does not match");
  await baseline.check({ update: "changed", maxDiffPixels: 100 });
  expect(baseline.bytes()).toEqual(first);
  await baseline.check({ update: "all", maxDiffPixels: 100 });
  await baseline.check();
  await stage.clear();
  await baseline.check({ ...SOON, update: "changed" });
  expect(baseline.bytes()).toEqual(first);
});

test("not passes only once the picture differs", async ({ stage, baseline }) => {
  await baseline.write();
  await expect(baseline.check({ ...SOON, not: true })).rejects.toThrow("was expected to differ");
  await stage.add(box(at(0, 0, 10, 10), BLUE));
  await baseline.check({ not: true });
});

test("a picture that keeps changing is neither written nor taken to differ", async ({ stage, baseline }) => {
  await baseline.write();
  const before = baseline.bytes();
  const guest = await stage.tag(at(0, 0, 200, 50), RED);
  await guest.evaluate(() => setInterval(() => document.body.replaceChildren(String(performance.now())), 5));
  await expect(baseline.check({ ...SOON, update: "all" })).rejects.toThrow(/kept changing.*\n.*in the webview tag/);
  await expect(baseline.check({ ...SOON, not: true })).rejects.toThrow("kept changing");
  expect(baseline.bytes()).toEqual(before);
});

test("a size mismatch names both sizes", async ({ baseline }) => {
  baseline.put(await plain(400, 299, [255, 255, 255]));
  await expect(baseline.check({ ...SOON, maxDiffPixelRatio: 1 })).rejects.toThrow(
    "Expected a picture of 400×299, and got one of 400×300.",
  );
});

test("a baseline that an optimiser saved again passes and is not rewritten", async ({ baseline }) => {
  await baseline.write();
  const optimised = await sharp(baseline.file).png({ palette: true, progressive: true }).toBuffer();
  baseline.put(optimised);
  await baseline.check({ update: "all" });
  expect(baseline.bytes()).toEqual(optimised);
});

test("a damaged baseline is named with its cause, and no mode overwrites it", async ({ baseline }) => {
  const good = await plain(40, 30, [255, 255, 255]);
  for (const [bytes, cause] of [
    [good.subarray(0, 60), "is truncated"],
    [await sharp(good).jpeg().toBuffer(), "is a JPEG"],
    [Buffer.from("version https://git-lfs.github.com/spec/v1\n"), "is a Git LFS pointer"],
    [Buffer.from(good.map((byte, index) => (index === good.length - 18 ? ~byte : byte))), "is damaged"],
  ]) {
    baseline.put(bytes);
    for (const options of [{}, { update: "changed" }, { update: "all" }, { not: true }]) {
      await expect(baseline.check(options)).rejects.toThrow(new RegExp(`scene.png ${cause}.* left as it is`));
    }
    expect(baseline.bytes()).toEqual(bytes);
  }
});

staged("a full disk leaves the old baseline whole and no draft behind", () => {
  const folder = staged.info().outputPath();
  const script = `
    import { readdirSync, readFileSync } from "node:fs";
    import { saveAtomically } from "${new URL("../../dist/driver/capture/save.js", import.meta.url)}";
    saveAtomically("scene.png", Buffer.from("old"));
    try { saveAtomically("scene.png", Buffer.alloc(100_000)) } catch (error) { console.log(error.message) }
    console.log(readdirSync(".").join(), readFileSync("scene.png", "utf8"));`;
  const onSmallDisk = (...command: string[]) =>
    spawnSync(
      "unshare",
      ["-rm", "sh", "-c", 'mount -t tmpfs -o size=16k small "$0" && cd "$0" && exec "$@"', folder, ...command],
      { encoding: "utf8" },
    );
  staged.skip(
    onSmallDisk("true").status !== 0,
    "This machine: this system does not let a test mount a small disk of its own.",
  );
  expect(onSmallDisk(process.execPath, "--input-type=module", "-e", script).stdout).toBe(
    "Could not write scene.png: the disk is full.\nscene.png old\n",
  );
});

test("a baseline of one colour is stored with a note", async ({ stage, baseline }) => {
  await baseline.write();
  expect(existsSync(baseline.file)).toBe(true);
  expect(stage.app.notes().at(-1)).toMatch(/scene.png is blank: it has one colour, #ffffff/);
});

test("under failOn, a baseline of one colour or of a window that is not shown is refused", async () => {
  const info = test.info();
  await using app = await launchStage({ failOn: ["blank-baseline"] });
  const stage = await Stage.open(app);
  const folders = { snapshotDir: info.outputPath("snapshots"), outputDir: info.outputPath("results") };
  const write = () => assertBaseline(stage.page, "scene", { ...folders, update: "missing", timeout: 10_000 });
  await expect(write()).rejects.toThrow("it has one colour");
  await stage.add(box(at(0, 0, 10, 10), RED));
  if (app.runtime === "headless") {
    await app.browserWindow(stage.page).minimize();
    await expect(write()).rejects.toThrow("its window is not shown, but minimized");
    await app.browserWindow(stage.page).restore();
  }
  expect(existsSync(folders.snapshotDir)).toBe(false);
  expect(app.takeErrors()[0].message).toContain("was not stored");
  await write();
  expect(app.errors()).toEqual([]);
});
