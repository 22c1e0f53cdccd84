import { assertBaseline, electrobun } from "electrobun-driver";
import { expect } from "electrobun-driver/test";
import { launchOptions } from "../../dist/src/config/launch-options.js";
import { onLinuxNative } from "../support/lab.ts";
import { gpuApp, look, NO_DAWN, SOON, test } from "./support.ts";

test.skip(!!NO_DAWN, NO_DAWN);

for (const format of ["bgra8unorm", "rgba8unorm"]) {
  test(`a GpuWindow's picture has each pixel that the app drew in ${format}`, async ({ app }) => {
    test.skip(format === "rgba8unorm" && onLinuxNative(app), "Other runtime: an X11 surface has no such format");
    await app.evaluate((_, format) => gpu.paint(gpu.open(), () => [7], { format }).then(() => {}), format);
    const [surface] = await app.surfaces();
    const { size, data } = await look(surface.screenshot());
    expect(size).toEqual([201, 151]);
    const drawn = Array.from({ length: 201 * 151 }, (_, at) => [at % 201, Math.floor(at / 201), 7, 255]);
    expect(data.equals(Buffer.from(drawn.flat()))).toBe(true);
    expect([surface.kind, await surface.browserWindow.title()]).toEqual(["window", "Scene"]);
    await expect(app.firstWindow(SOON)).rejects.toThrow("use app.surface()");
  });
}

test("a tag is drawn into its window, with its masks, and not while it is hidden", async ({ app }) => {
  await app.evaluate(() => void gpu.openPage());
  const page = await app.firstWindow();
  const tag = page.locator("electrobun-wgpu");
  const surface = await app.surface(tag);
  await app.evaluate((_, id) => gpu.paint(gpu.view(id), () => [255]).then(() => {}), surface.id);
  const colours = async () => {
    const { at } = await look(app.screenshot(page));
    return [at(19, 30), at(20, 30), at(35, 45), at(119, 109), at(120, 109)];
  };
  expect(await colours()).toEqual(["#ff0000", "#0000ff", "#0f0fff", "#634fff", "#ff0000"]);
  expect((await look(app.screenshot(surface))).size).toEqual([100, 80]);
  expect((await look(app.screenshot(page, { mask: [surface] }))).at(20, 30)).toBe("#ff00ff");

  await tag.evaluate((tag) => tag.addMaskSelector(".menu"));
  expect((await colours())[2]).toBe("#008000");
  await tag.evaluate((tag) => tag.style.setProperty("left", "19px"));
  expect((await colours())[0]).toBe("#0000ff");
  await tag.evaluate((tag) => tag.toggleTransparent(true));
  expect((await colours())[0]).toBe(onLinuxNative(app) ? "#0000ff" : "#ff0000");
  await tag.evaluate((tag) => tag.toggleHidden(true));
  expect((await colours())[0]).toBe("#ff0000");
  await expect(surface.screenshot(SOON)).rejects.toThrow(/GPU surface \d+ is hidden/);

  await tag.evaluate((tag) => tag.remove());
  await expect.poll(() => app.surfaces()).toEqual([]);
  await expect(surface.screenshot()).rejects.toThrow("The GPU surface is gone.");
});

test("a transparent window keeps its alpha, and a later view lies over an earlier one", async ({ app }) => {
  await app.evaluate(async () => {
    await gpu.paint(gpu.open({ transparent: true }), () => [255, 51]);
    await gpu.paint(gpu.add({ x: 10, y: 10, width: 20, height: 20 }), () => [9]);
  });
  const { at } = await look((await app.surface()).screenshot());
  expect([at(0, 0), at(11, 12)]).toEqual([onLinuxNative(app) ? "#000033" : "#0000ff33", "#010209"]);
});

test("a view that nothing draws on is black, and one that should have drawn has no picture", async ({ app }) => {
  await app.evaluate(() => void gpu.open());
  const surface = await app.surface({ title: "Scene" });
  expect((await look(surface.screenshot())).at(5, 5)).toBe("#000000");
  await app.evaluate(({ webgpu }) => void webgpu.createContext(gpu.window));
  await expect(surface.screenshot(SOON)).rejects.toThrow("has presented no frame");
  await expect(surface.waitForFrames(2, SOON)).rejects.toThrow("did not present 2 more frames");
  await expect(app.surface({ title: "Other", ...SOON })).rejects.toThrow(/The app has: \d+ in "Scene"/);
});

test("a slow scene does not pass for one at rest, and hold keeps a frame", async ({ app }) => {
  await app.evaluate(() => gpu.paint(gpu.open(), (frame) => [frame], { every: 150 }).then(() => {}));
  const surface = await app.surface();
  await expect(surface.screenshot({ timeout: 1000 })).rejects.toThrow(/kept changing.*hold\(\)/);
  await surface.hold();
  const held = await surface.screenshot();
  const before = await surface.frames();
  expect(await surface.waitForFrames(2)).toBeGreaterThanOrEqual(before + 2);
  expect(await surface.screenshot()).toEqual(held);
  await surface.resume();
  await surface.waitForFrames();
  expect(await surface.screenshot({ steady: false })).not.toEqual(held);
});

test("a scene that moves by the clock is held at a time, and has a baseline", async ({ app }, info) => {
  await app.evaluate(() => gpu.paint(gpu.open(), () => [performance.now() / 10], { every: 16 }).then(() => {}));
  const surface = await app.surface();
  const folders = { snapshotDir: info.outputPath("snapshots"), outputDir: info.outputPath("results") };
  await surface.hold({ time: 1280 });
  expect((await look(surface.screenshot())).at(0, 0)).toBe("#000080");
  await assertBaseline(surface, "scene", { ...folders, update: "missing" });
  await surface.hold({ time: 2000 });
  await expect(assertBaseline(surface, "scene", { ...folders, ...SOON })).rejects.toThrow(/in the GPU surface \d/);
  await surface.hold({ time: 1280 });
  await assertBaseline(surface, "scene", folders);
  await surface.resume();
  expect(Math.abs((await app.evaluate(() => Date.now())) - Date.now())).toBeLessThan(60_000);
});

test("holdAtFrame gives the same picture in each run, whatever moves the scene", async () => {
  const run = async () => {
    await using app = await electrobun.launch(launchOptions({ holdAtFrame: 7 }, gpuApp()));
    await app.evaluate(async () => {
      const [start, date] = [performance.now(), Date.now()];
      const offset = Math.floor(Math.random() * 30);
      const shade = (frame) => [frame + Math.round(performance.now() - start) + (Date.now() - date) + offset];
      gpu.seen.push(offset);
      await gpu.paint(gpu.open(), shade, { every: 16 });
    });
    const { data } = await look((await app.surface()).screenshot());
    return { blue: data[2], offset: await app.evaluate(() => gpu.seen[0]) };
  };
  const first = await run();
  expect(first.blue).toBe(7 + 100 + 100 + first.offset);
  expect(await run()).toEqual(first);
});

test("the library's own demo is read from the screen on Linux, and is an error on headless", async ({ app }) => {
  const start = app.evaluate(({ WGPUBridge }) => WGPUBridge.runTest(gpu.open().wgpuViewId));
  if (app.runtime === "headless") {
    await expect(start).rejects.toThrow("cannot serve the WGPU demo");
    expect(app.takeErrors()).toHaveLength(1);
    return;
  }
  await start;
  const surface = await app.surface();
  const isGreen = ({ at }) => /^#[0-6].[ef].[6-b].$/.test(at(100, 75));
  await expect.poll(() => look(surface.screenshot({ steady: false })).then(isGreen)).toBe(true);
  await surface.hold();
  expect(isGreen(await look(surface.screenshot()))).toBe(true);
  await expect(surface.frames()).rejects.toThrow("cannot be counted");
});

test("the app reads a buffer back from the GPU", async ({ app }) => {
  const read = await app.evaluate(async () => {
    const { device } = await gpu.paint(gpu.open(), () => [0]);
    const buffer = device.createBuffer({ size: 4, usage: 1 | 8 });
    device.queue.writeBuffer(buffer, 0, Uint8Array.of(1, 2, 3, 4));
    const copy = new Uint8Array(4);
    const status = await buffer.readbackAsync(copy);
    return { status, copy: [...copy], mapped: await buffer.mapAsync(1) };
  });
  expect(read).toEqual({ status: 1, copy: [1, 2, 3, 4], mapped: true });
});
