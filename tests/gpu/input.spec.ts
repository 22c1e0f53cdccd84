import { expect } from "electrobun-driver/test";
import { look, NO_DAWN, test } from "./support.ts";

test.skip(!!NO_DAWN, NO_DAWN);

test("an app that reads the mouse as it draws sees each step of a click, and a held picture follows", async ({
  app,
}) => {
  await app.evaluate(async ({ Screen }) => {
    const window = gpu.open({ titleBarStyle: "hidden" });
    await gpu.paint(window, () => [0]);
    const shade = () => {
      const [cursor, { x, y }] = [Screen.getCursorScreenPoint(), window.getFrame()];
      const now = `${cursor.x - x},${cursor.y - y} ${Screen.getMouseButtons()}`;
      if (gpu.seen.at(-1) !== now) gpu.seen.push(now);
      return [cursor.x - x];
    };
    await gpu.paint(gpu.add({ x: 10, y: 20, width: 100, height: 50 }), shade, { every: 16 });
  });
  const [, surface] = await app.surfaces();
  await surface.hold();
  await surface.mouse.click(5, 6);
  await surface.mouse.down({ button: "right" });
  await surface.mouse.move(25, 6, { steps: 2 });
  await surface.mouse.up({ button: "right" });
  const seen = await app.evaluate(() => gpu.seen.slice(-7));
  expect(seen).toEqual(["15,26 0", "15,26 1", "15,26 0", "15,26 2", "25,26 2", "35,26 2", "35,26 0"]);
  expect((await look(surface.screenshot())).at(0, 0)).toBe("#000023");
});

test("keys reach the window with this system's codes, or with another's and a note", async ({ app }) => {
  test.skip(process.platform !== "linux", "Other system: the codes are those of X11");
  await app.evaluate(() => {
    const window = gpu.open();
    for (const name of ["keyDown", "keyUp"])
      window.on(name, ({ data }) => gpu.seen.push(`${name} ${data.keyCode} ${data.modifiers}`));
  });
  const { keyboard } = await app.surface();
  const seen = () => app.evaluate(() => gpu.seen.splice(0));
  await keyboard.type("a!");
  expect(await seen()).toEqual([
    "keyDown 38 0",
    "keyUp 38 0",
    "keyDown 50 0",
    "keyDown 10 1",
    "keyUp 10 1",
    "keyUp 50 1",
  ]);
  await keyboard.press("Control+S");
  expect(await seen()).toEqual(["keyDown 37 0", "keyDown 39 2", "keyUp 39 2", "keyUp 37 2"]);
  keyboard.useCodesOf("darwin");
  await keyboard.press("Escape");
  expect(await seen()).toEqual(["keyDown 53 0", "keyUp 53 0"]);
  expect(app.notes().join()).toContain("key codes of darwin");
  await expect(keyboard.press("Escap")).rejects.toThrow('no key "Escap". Did you mean "Escape"?');
});

test("input that a person could not give is refused with its cause", async ({ app }) => {
  await app.evaluate(() => void gpu.open());
  const { mouse, keyboard, browserWindow } = await app.surface();
  await browserWindow.focus();
  app.setDefaultTimeout(1500);
  await expect(mouse.click(300, 5)).rejects.toThrow("300, 5 is outside its 201×151");
  await mouse.move(5, 5);
  await expect(mouse.wheel(0, 10)).rejects.toThrow("only in a `ui` window or view on macOS");
  await app.evaluate(() => gpu.window.wgpuView.setPassthrough(true));
  await expect(mouse.click(5, 5)).rejects.toThrow("it is passthrough");
  await app.evaluate(() => gpu.window.wgpuView.setHidden(true));
  await expect(keyboard.press("a")).rejects.toThrow("it is hidden");
  await browserWindow.close();
  await expect(mouse.click(5, 5)).rejects.toThrow("The GPU surface is gone.");
});

test("a click on the page where a surface lies over it is a fault", async ({ app }) => {
  await app.evaluate(() => void gpu.openPage());
  const page = await app.firstWindow();
  expect((await app.surface(page.locator("electrobun-wgpu"))).kind).toBe("tag");
  await page.mouse.click(150, 20);
  expect(app.faults()).toEqual([]);
  await page.mouse.click(60, 60);
  expect(app.notes().join()).toContain("covered there by the GPU surface");
});
