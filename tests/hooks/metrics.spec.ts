import { expect, test } from "electrobun-driver/test";
import { makeApp, ONE_WINDOW } from "../support/apps.ts";

const MEGABYTE = 2 ** 20;

test("the first paint is that of the first document, and memory counts what the app starts", async ({ launch }) => {
  const app = await launch({ app: makeApp({ "src/bun/index.ts": `globalThis.opened = Date.now(); ${ONE_WINDOW}` }) });
  const page = await app.firstWindow();
  const before = await app.metrics();
  const asked = await app.evaluate("process.uptime() * 1000 - (Date.now() - opened)");
  expect(before.firstPaintMs, "after the app asked for the window").toBeGreaterThan(asked);
  await page.reload();
  await app.evaluate(async (_, size) => {
    const code = `globalThis.held = Buffer.alloc(${size}, 1); console.log("held"); setInterval(() => {}, 1000);`;
    await Bun.spawn([process.execPath, "-e", code]).stdout.getReader().read();
  }, 300 * MEGABYTE);
  const after = await app.metrics();
  expect(after.firstPaintMs).toBe(before.firstPaintMs);
  expect(after.memoryBytes - before.memoryBytes).toBeGreaterThan(200 * MEGABYTE);
});

test("a window that paints nothing has no first paint", async ({ launch }) => {
  const app = await launch({ app: makeApp({ "src/main/index.html": "<body></body>" }) });
  await expect(app.metrics({ timeout: 300 })).rejects.toThrow("has painted no text or image");
});

test("a process that was started ahead does not pass for a quick one in silence", async ({ launch }) => {
  const options = { app: makeApp() };
  for (const _ of [1, 2]) await (await launch(options)).close();
  const app = await launch(options);
  await app.metrics();
  expect(app.notes().join()).toContain("out the start of Bun");
});
