import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect } from "@playwright/test";
import { plain } from "./pictures.ts";
import { at, BLUE, box, GREEN, launchStage, RED, Stage, test, WHITE } from "./stage.ts";

const MASKED = "#ff00ff";
const rendererOf = ({ app, page }: Stage) => app.browserView(page).renderer;
const isLinuxCef = (stage: Stage) => rendererOf(stage) === "cef" && process.platform === "linux";

test("tags are drawn to the pixel, the later over the earlier", async ({ stage }) => {
  await stage.tag(`${at(20, 30, 100, 100)} z-index: 9;`, RED);
  await stage.tag(at(70, 80, 100, 100), BLUE);
  const { size, at: colour } = await stage.look();
  expect(size).toEqual([400, 300]);
  expect([colour(19, 30), colour(20, 29), colour(20, 30), colour(119, 79), colour(120, 79)]).toEqual([
    WHITE,
    WHITE,
    RED,
    RED,
    WHITE,
  ]);
  expect([colour(70, 80), colour(169, 179), colour(170, 180)]).toEqual([BLUE, BLUE, WHITE]);
});

test("a tag in a tag is drawn where the native library has it", async ({ stage }) => {
  const outer = await stage.tag(at(0, 0, 200, 200), RED);
  await stage.tag(at(50, 50, 40, 40), BLUE, { host: outer });
  const { at: colour } = await stage.look();
  expect([colour(49, 49), colour(50, 50), colour(89, 89), colour(90, 90)]).toEqual([RED, BLUE, BLUE, RED]);
});

test("a tag follows scrolling and is cut at the window's edge", async ({ stage }) => {
  await stage.add(box(at(0, 0, 1, 1000), WHITE));
  await stage.tag(at(350, 400, 100, 50), RED);
  await stage.page.evaluate(() => scrollTo(0, 380));
  const { size, at: colour } = await stage.look();
  expect([size, colour(399, 19), colour(399, 20), colour(399, 70)]).toEqual([[400, 300], WHITE, RED, WHITE]);
});

for (const toggle of ["toggleHidden", "toggleTransparent"]) {
  test(`${toggle} uncovers what is behind a tag`, async ({ stage }) => {
    await stage.add(box(at(0, 0, 50, 50), GREEN));
    const guest = await stage.tag(at(0, 0, 50, 50), RED);
    await stage.page.locator("electrobun-webview").evaluate((tag, toggle) => tag[toggle](true), toggle);
    expect((await stage.look()).at(10, 10)).toBe(GREEN);
    await expect(stage.look(guest, { timeout: 200 })).rejects.toThrow("is hidden, transparent or of no size");
  });
}

test("a mask selector cuts a hole, except on WebKitGTK", async ({ stage }) => {
  await stage.add(box(at(40, 40, 20, 20), GREEN, 'class="badge"'));
  await stage.tag(at(10, 10, 100, 100), RED, { attributes: 'masks=".badge"' });
  const hole = rendererOf(stage) === "webkitgtk" ? RED : GREEN;
  const { at: colour } = await stage.look();
  expect([colour(39, 40), colour(40, 40), colour(59, 59), colour(60, 59)]).toEqual([RED, hole, hole, RED]);
});

test("a tag's page, an element and a clip each give their part of the window", async ({ stage }) => {
  const guest = await stage.tag(at(100, 100, 80, 60), RED);
  await stage.add(box(at(10, 10, 30, 20), GREEN), guest);
  await stage.tag(at(130, 120, 100, 100), BLUE);
  const tag = await stage.look(guest);
  expect([tag.size, tag.at(0, 0), tag.at(10, 10), tag.at(79, 59)]).toEqual([[80, 60], RED, GREEN, BLUE]);
  const element = await stage.look(guest.locator("div"));
  expect([element.size, element.at(0, 0), element.at(20, 10)]).toEqual([[30, 20], GREEN, BLUE]);
  const clip = await stage.look(guest, { clip: { x: 9, y: 10, width: 500, height: 2 } });
  expect([clip.size, clip.at(0, 0), clip.at(1, 0)]).toEqual([[71, 2], RED, GREEN]);
});

test("a tag below the fold is scrolled to", async ({ stage }) => {
  const guest = await stage.tag(at(0, 700, 80, 60), RED);
  const { size, at: colour } = await stage.look(guest);
  expect([size, colour(0, 0), colour(79, 59)]).toEqual([[80, 60], RED, RED]);
});

test("mask covers elements of the window and of a tag", async ({ stage }) => {
  await stage.add(box(at(0, 0, 10, 10), GREEN) + box(at(20, 0, 10, 10), GREEN));
  const guest = await stage.tag(at(100, 100, 50, 50), RED);
  await stage.add(box(at(40, 10, 99, 10), BLUE), guest);
  const mask = [stage.page.locator("div"), guest.locator("div"), guest.locator("#absent")];
  const { at: colour } = await stage.look(stage.page, { mask });
  expect([colour(0, 0), colour(10, 0), colour(29, 9)]).toEqual([MASKED, WHITE, MASKED]);
  expect([colour(139, 110), colour(140, 110), colour(150, 110)]).toEqual([RED, MASKED, WHITE]);
  expect((await stage.look(stage.page, { mask, maskColor: "#123456" })).at(0, 0)).toBe("#123456");
});

test("animations end or stop in every webview, and endless ones go on afterwards", async ({ stage }) => {
  const guest = await stage.tag(at(0, 0, 50, 50), RED);
  await stage.add(box(at(0, 0, 10, 10), GREEN), guest);
  await guest.locator("div").evaluate((div) => {
    div.animate({ background: ["black", "white"] }, { duration: 500, iterations: Infinity });
  });
  await stage.page.locator("electrobun-webview").evaluate((tag) => {
    tag.animate({ left: "200px" }, { duration: 600_000, fill: "forwards" });
  });
  const { at: colour } = await stage.look();
  expect([colour(5, 5), colour(200, 5), colour(249, 5)]).toEqual([WHITE, GREEN, RED]);
  expect(await guest.evaluate(() => document.getAnimations().map(({ playState }) => playState))).toEqual(["running"]);
});

test("the caret is hidden for the picture only", async ({ stage }) => {
  await stage.add(
    `<input style="${at(0, 0, 50, 30)} border: 0; outline: 0; background: white; caret-color: red; caret-animation: manual">`,
  );
  const input = stage.page.locator("input");
  await input.click();
  expect((await stage.look(input)).data.every((byte) => byte === 255)).toBe(true);
  await expect(input).toHaveCSS("caret-color", "rgb(255, 0, 0)");
});

test("waits for an image and a font in a tag, and names the one that does not come", async ({ stage }) => {
  const font = readFileSync(new URL(import.meta.resolve("@fontsource/inter/files/inter-latin-400-normal.woff2")));
  const answers = new Map();
  const server = createServer((request, response) => answers.set(request.url, response));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const answer = async (path: string, body: Buffer) => {
    await expect.poll(() => answers.has(path)).toBe(true);
    answers.get(path).setHeader("Access-Control-Allow-Origin", "*").end(body);
  };
  try {
    const guest = await stage.tag(at(0, 0, 99, 50), RED);
    const face = `<style>@font-face { font-family: Slow; src: url(${origin}/font) }</style>`;
    await stage.add(
      `${face}<img src="${origin}/image" width="9" height="9" style="float: left"><b style="font-family: Slow">Hi</b>`,
      guest,
    );
    await expect(stage.look(stage.page, { timeout: 200 })).rejects.toThrow(
      /the font "?Slow"? is still loading in the webview tag .*guest/,
    );
    await answer("/font", font);
    await guest.evaluate(() => document.fonts.load("1em Slow"));
    await expect(stage.look(stage.page, { timeout: 200 })).rejects.toThrow(
      `the image ${origin}/image is still loading`,
    );
    const picture = stage.look();
    await answer("/image", await plain(1, 1, [0, 0, 255]));
    expect((await picture).at(4, 4)).toBe(BLUE);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test("a tag that never rests is refused, unless it is masked or steady is off", async ({ stage }) => {
  const guest = await stage.tag(at(0, 0, 99, 50), RED);
  await guest.evaluate(() => setInterval(() => document.body.replaceChildren(String(performance.now())), 5));
  await expect(stage.look(stage.page, { timeout: 300 })).rejects.toThrow("kept changing");
  expect((await stage.look(stage.page, { mask: [stage.page.locator("electrobun-webview")] })).at(5, 5)).toBe(MASKED);
  expect((await stage.look(stage.page, { steady: false })).at(98, 49)).toBe(RED);
});

test("says what is wrong with a target or an option", async ({ stage }) => {
  const { app, page } = stage;
  const path = test.info().outputPath("none.png");
  await expect(app.screenshot(page.locator("#absent"), { timeout: 100, path })).rejects.toThrow(
    "locator('#absent') matches no visible element",
  );
  expect(existsSync(path)).toBe(false);
  const clip = { x: 400, y: 0, width: 5, height: 5 };
  await expect(app.screenshot(page, { clip, timeout: 100 })).rejects.toThrow("is outside the 400×300 picture");
  await expect(app.screenshot(page, { quality: true })).rejects.toThrow('screenshot has no option "quality"');
  await expect(app.screenshot(app.firstWindow())).rejects.toThrow('Is an "await" missing?');
});

test("a tag that is removed while its picture is awaited ends the wait at once", async ({ stage }) => {
  const guest = await stage.tag(at(0, 0, 50, 50), RED);
  const refused = expect(stage.look(guest.locator("#absent"), { timeout: 0 })).rejects.toThrow("has closed");
  await stage.clear();
  await refused;
});

test("at device scale 2 everything is twice the size", async () => {
  const app = await launchStage({ deviceScaleFactor: 2 });
  try {
    const stage = await Stage.open(app);
    test.skip(
      isLinuxCef(stage),
      "Other runtime: Linux's library does not scale a CEF window. x-server.spec.ts checks that case.",
    );
    await stage.add(box(at(30, 30, 10, 10), GREEN, 'class="badge"'));
    const guest = await stage.tag(at(20, 20, 100, 50), RED, { attributes: 'masks=".badge"' });
    await stage.add(box(at(50, 0, 10, 10), BLUE), guest);
    const { size, at: colour } = await stage.look();
    expect([size, colour(39, 40), colour(40, 40), colour(239, 139), colour(240, 139)]).toEqual([
      [800, 600],
      WHITE,
      RED,
      RED,
      WHITE,
    ]);
    if (rendererOf(stage) !== "webkitgtk")
      expect([colour(59, 60), colour(60, 60), colour(79, 79)]).toEqual([RED, GREEN, GREEN]);
    const element = await stage.look(guest.locator("div"));
    expect([element.size, element.at(0, 0), element.at(19, 19)]).toEqual([[20, 20], BLUE, BLUE]);
  } finally {
    await app.close();
  }
});

test("a transparent window keeps its alpha", async () => {
  const app = await launchStage({}, "transparent: true");
  try {
    const stage = await Stage.open(app);
    test.skip(
      rendererOf(stage) === "webkitgtk",
      "Other runtime: without a compositor the library makes a WebKitGTK window opaque.",
    );
    await stage.add(box(at(0, 0, 100, 100), "#ff000080") + box(at(100, 0, 100, 100), RED));
    const alone = await stage.look();
    expect([alone.at(300, 200), alone.at(0, 0), alone.at(100, 0)]).toEqual(["#00000000", "#ff000080", RED]);
    // There, the library shrinks a transparent window to the size of a tag in it.
    if (isLinuxCef(stage)) return;
    await stage.tag(at(150, 0, 100, 50), "#0000ff80");
    const { at: colour } = await stage.look();
    expect([colour(160, 0), colour(240, 0)]).toEqual(["#7f0080", "#0000ff80"]);
  } finally {
    await app.close();
  }
});
