import { createHash } from "node:crypto";
import type { Page } from "@playwright/test";
import type { App, Surface } from "electrobun-driver";
import { automate, expect, test } from "electrobun-driver/test";
import { PNG } from "pngjs";
import { type Bug, closingTransparentWindows, despite, has } from "../support/bugs.ts";
import { isV2 } from "../support/kitchen.ts";
import { closeWith, pointIn, press } from "../support/person.ts";

/** A frame of the heavier shaders takes a software renderer seconds, and the main process waits for each. */
const SLOW_MS = 60_000;
const slowly = expect.configure({ timeout: SLOW_MS });

const SHARED_IDS: Bug = { what: "a GPU view frees the webview with its id.", versions: ["1.18.1"], on: "cef" };
const KEY_CODES: Bug = {
  what: "the ui toolkit reads X11's key codes as those of macOS.",
  versions: process.platform === "linux" ? ["2.0.1"] : [],
};
const CUT_HTML: Bug = { what: "a view's html ends at its first #.", versions: ["2.0.1"], on: "cef" };

const WGPU = {
  platformCaveats: ["requires WGPU"],
  async before({ app }: { app: App }) {
    app.setDefaultTimeout(SLOW_MS);
    test.setTimeout(5 * SLOW_MS);
    if (!has(app, SHARED_IDS)) return;
    // A view that fails uses up an id.
    await app.evaluate(({ WGPUView }) => Promise.allSettled([1, 2, 3].map(async () => new WGPUView())).then(() => {}));
  },
};
const OWN_DEMO = { ...WGPU, platformCaveats: ["requires WGPU", "requires native runtime"] };

type Rgb = [red: number, green: number, blue: number];
type Region = [x: number, y: number, width: number, height: number];

/** The window as it is now. With a `name`, the picture goes into the report. */
async function look(app: App, target: Surface | Page, name?: string) {
  const body = await app.screenshot(target, { steady: false });
  if (name) await test.info().attach(name, { body, contentType: "image/png" });
  const { width, height, data } = PNG.sync.read(body);
  const at = (x: number, y: number) => [...data.subarray((y * width + x) * 4).subarray(0, 3)] as Rgb;
  const pixels = ([left, top, across, down]: Region = [0, 0, width, height]) =>
    Array.from({ length: across * down }, (_, index) => at(left + (index % across), top + Math.floor(index / across)));
  return {
    size: [width, height],
    at,
    /** Stands for all that is in a region. */
    digest: (region?: Region) =>
      createHash("sha1")
        .update(Uint8Array.from(pixels(region).flat()))
        .digest("hex"),
    share: (holds: (colour: Rgb) => boolean, region?: Region) =>
      pixels(region).reduce((sum, colour, _, all) => sum + Number(holds(colour)) / all.length, 0),
  };
}

const differs = (from: Rgb) => (colour: Rgb) => colour.some((value, index) => Math.abs(value - from[index]) > 8);

/** Something stands out from the background, and moves. */
async function expectMovingShape(app: App, surface: Surface): Promise<void> {
  const share = () => look(app, surface).then((now) => now.share(differs(now.at(0, 0))));
  await slowly.poll(share, "a shape is drawn").toBeGreaterThan(0.003);
  const first = await look(app, surface, "scene");
  await slowly.poll(async () => (await look(app, surface)).digest(), "it moves").not.toBe(first.digest());
}

for (const [name, title] of [
  ["WGPUView native cube", "WGPU Native Cube"],
  ["Transparent window WGPU cube", "Transparent WGPU Cube"],
]) {
  automate(name, OWN_DEMO, async ({ app }) => {
    const surface = await app.surface({ title });
    await expectMovingShape(app, surface);
    const [red, green, blue] = (await look(app, surface)).at(250, 200);
    expect(green, "the cube is green").toBeGreaterThan(Math.max(red, blue) + 50);
    const close = () => surface.browserWindow.close();
    await (name.startsWith("Transparent") ? closingTransparentWindows(app, close) : close());
  });
}

automate("Three.js WGPU playground", WGPU, async ({ app, person }) => {
  const surface = await app.surface({ title: "Three.js WGPU Playground" });
  await expectMovingShape(app, surface);

  // The cube drifts, so the hand goes to where it is now.
  await expect(async () => {
    const { at, size } = await look(app, surface);
    const grid = Array.from({ length: 30 * 22 }, (_, index) => [(index % 30) * 20, Math.floor(index / 30) * 20]);
    const onCube = grid.filter(([x, y]) => differs(at(0, 0))(at(x, y)));
    const [x, y] = size.map((_, axis) => onCube.reduce((sum, point) => sum + point[axis] / onCube.length, 0));
    await surface.mouse.move(x, y);
    await surface.mouse.down();
    await surface.mouse.move(x + 10, y, { steps: 2 });
    await surface.mouse.up();
    expect((await person.log()).join("\n")).toContain("fling applied");
  }).toPass({ timeout: 30_000 });
  await surface.browserWindow.close();
});

automate("Babylon.js WGPU playground", WGPU, async ({ app }) => {
  const surface = await app.surface({ title: "Babylon.js WGPU Playground" });
  await surface.waitForFrames(3);
  await expectMovingShape(app, surface);
  await surface.browserWindow.close();
});

automate("WGPUView basic window", WGPU, async ({ app, person }) => {
  const surface = await app.surface({ title: "WGPUView Test" });
  await slowly.poll(() => person.log()).toContain("Resized WGPUView back to full size");
  expect(await person.log()).toContain("Resized WGPUView to 300x200");

  await surface.hold({ time: 1000 });
  const first = await look(app, surface, "scene");
  expect(first.size).toEqual([500, 400]);
  expect(
    first.share(([red, , blue]) => blue > red),
    "the effect is blue",
  ).toBeGreaterThan(0.5);
  await surface.hold({ time: 2000 });
  expect((await look(app, surface)).digest(), "it moves with the time").not.toBe(first.digest());
  await surface.hold({ time: 1000 });
  expect((await look(app, surface)).digest(), "and with nothing else").toBe(first.digest());
  await surface.resume();
  await surface.browserWindow.close();
});

/** Gives the tag's surface once it has followed its tag to a new size and shows a scene. */
async function drawAndResize(app: App, page: Page): Promise<Surface> {
  const surface = await app.surface(page.locator("electrobun-wgpu"));
  const size = async () => (await look(app, surface)).size;
  // The tag has a border of two pixels.
  expect(await size()).toEqual([604, 354]);
  await press(page, "Resize Small");
  await slowly.poll(size).toEqual([364, 224]);
  await expectMovingShape(app, surface);
  await look(app, page, "window");
  return surface;
}

automate("WGPU Tag playground", WGPU, async ({ app, page }) => {
  const surface = await drawAndResize(app, page);
  const menu = await pointIn(page.locator(".mask-target"), { x: 8, y: 8 });
  const atMenu = async () => (await look(app, page)).at(menu.x, menu.y);
  await surface.hold({ time: 1000 });
  const covered = await atMenu();

  await press(page, "Toggle Hidden");
  await slowly.poll(atMenu, "the page shows where the surface was").not.toEqual(covered);
  const uncovered = await atMenu();
  await press(page, "Toggle Hidden");
  await slowly.poll(atMenu).toEqual(covered);
  await press(page, "Add Mask");
  await slowly.poll(atMenu, "the menu shows through the mask").toEqual(uncovered);
  await press(page, "Remove Mask");
  await slowly.poll(atMenu).toEqual(covered);

  await press(page, "Toggle Passthrough");
  await slowly.poll(() => surface.state()).toMatchObject({ passthrough: true });

  const before = (await look(app, surface)).digest();
  await press(page, "Toggle Shader");
  await expect(async () => {
    await surface.hold({ time: 1000 });
    expect((await look(app, surface, "other shader")).digest()).not.toBe(before);
  }).toPass({ timeout: SLOW_MS });
  await surface.resume();
  await closeWith(page.locator("#doneBtn"));
});

automate("Transparent WGPU Tag", WGPU, async ({ app, page }) => {
  await drawAndResize(app, page);
  await closingTransparentWindows(app, () => closeWith(page.locator("#doneBtn")));
});

if (isV2) {
  const COUNTER: Region = [150, 150, 220, 110];
  const title = "Cottontail UI (kitchen)";

  automate("Cottontail UI demo window", WGPU, async ({ app }) => {
    const surface = await app.surface({ title });
    await expect.poll(() => app.surfaces()).toHaveLength(2);
    await app.screenshot(surface);
    const start = await look(app, surface, "at the start");
    const counter = async () => (await look(app, surface)).digest(COUNTER);
    const panel = async () => (await look(app, surface)).at(700, 120);
    expect(await panel(), "the panel has the accent colour").toEqual([154, 115, 232]);
    expect(
      start.share(([red]) => red > 240, [540, 280, 300, 180]),
      "the site is drawn in",
    ).toBeGreaterThan(0.5);

    await surface.mouse.move(258, 290);
    const hovered = async () => (await look(app, surface)).digest([200, 260, 120, 60]);
    await expect.poll(hovered, "the button is tinted").not.toBe(start.digest([200, 260, 120, 60]));
    await surface.mouse.click(258, 290);
    await expect.poll(counter).not.toBe(start.digest(COUNTER));
    await expect.poll(panel).not.toEqual(start.at(700, 120));
    await look(app, surface, "after + 1");
    await surface.mouse.click(158, 290);
    await expect.poll(counter, "- 1 undoes it").toBe(start.digest(COUNTER));

    await surface.browserWindow.resize(1000, 560);
    await expect
      .poll(async () => (await look(app, surface)).at(960, 120), "the panel follows")
      .toEqual(start.at(700, 120));
    await look(app, surface, "resized");
    await surface.browserWindow.close();
  });

  automate("Cottontail UI demo window", { ...WGPU, title: "the space bar counts" }, async ({ app }) => {
    const surface = await app.surface({ title });
    await app.screenshot(surface);
    const start = await look(app, surface);
    await surface.keyboard.press("Space");

    const counter = async () => (await look(app, surface)).digest(COUNTER);
    const counts = () => expect.poll(counter, { message: "it counts", timeout: 3000 }).not.toBe(start.digest(COUNTER));
    await despite(app, KEY_CODES, /it counts/, counts);
    await surface.browserWindow.close();
  });

  automate("<electrobun-ui> overlay on a webview", WGPU, async ({ app, page }) => {
    const anchor = page.locator("electrobun-ui");
    if (await despite(app, CUT_HTML, /not found/, () => expect(anchor).toBeVisible())) return;
    const surface = await app.surface(anchor);
    const CLICKS: Region = [110, 125, 180, 32];
    await app.screenshot(surface);
    const start = await look(app, surface, "at the start");
    await surface.mouse.click(200, 178);
    await expect
      .poll(async () => (await look(app, surface)).digest(CLICKS), "it counts")
      .not.toBe(start.digest(CLICKS));

    const aroundBottom = async () => {
      const { x, y } = await pointIn(anchor, { x: 10, y: 290 });
      const now = await look(app, page);
      return [now.at(x, y), now.at(x, y + 18)];
    };
    const panelThenPage = [start.at(10, 290), [253, 246, 227]];
    await expect.poll(aroundBottom, "the panel lies on its anchor").toEqual(panelThenPage);
    await page.evaluate(() => scrollTo(0, 60));
    expect(await page.evaluate(() => scrollY)).toBe(60);
    await expect.poll(aroundBottom, "the panel follows its anchor").toEqual(panelThenPage);
    await look(app, page, "scrolled");
    await app.browserWindow(page).close();
  });

  automate("Cottontail UI input event monitor", WGPU, async ({ app }) => {
    const surface = await app.surface({ title: "UI input events" });
    const LOG: Region = [335, 65, 370, 440];
    /** The log's labels are violet for what the toolkit dispatches, and green for keys. */
    const logged = async (isLabel: (colour: Rgb) => boolean, action: () => Promise<void>) => {
      const share = async () => (await look(app, surface)).share(isLabel, LOG);
      const before = await share();
      await action();
      await expect.poll(share).toBeGreaterThan(before);
    };
    const violet = ([red, green, blue]: Rgb) => blue > red + 30 && red > green + 15;
    await app.screenshot(surface);
    await logged(violet, () => surface.mouse.move(160, 85));
    await logged(violet, () => surface.mouse.click(160, 85));

    const { x, y } = await surface.browserWindow.frame();
    await surface.mouse.move(160, 128);
    await surface.mouse.down();
    await surface.mouse.move(200, 158, { steps: 2 });
    await surface.mouse.up();
    await expect
      .poll(() => surface.browserWindow.frame(), "the handle moves the window")
      .toMatchObject({ x: x + 40, y: y + 30 });

    await surface.mouse.click(160, 170);
    const written = async () => (await look(app, surface)).share(([red]) => red > 200, [30, 155, 250, 25]);
    expect(await written(), "the field has only its faint placeholder").toBe(0);
    await surface.keyboard.type("hello");
    await expect.poll(written, "the field shows text").toBeGreaterThan(0);
    await logged(
      ([red, green]) => green > red + 25,
      () => surface.keyboard.press("F2"),
    );
    await look(app, surface, "at the end");
    await surface.browserWindow.close();
  });
}
