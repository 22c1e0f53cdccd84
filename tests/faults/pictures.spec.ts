/** Pictures of what does not fit in view. The lab's window is 500 × 400. */
import { expect, test } from "../support/lab.ts";
import { read } from "../visual/pictures.ts";

const colourOf = (row: number) => `#${(row * 8).toString(16).padStart(2, "0")}4080`;
/** Thirty stripes of 30 pixels, each in a colour of its own. */
const STRIPES = Array.from(
  { length: 30 },
  (_, row) => `<div style="height: 30px; background: ${colourOf(row)}"></div>`,
).join("");
const BAR = `<nav style="position: fixed; inset: 0 0 auto; height: 30px; background: #000"></nav>`;
const ROWS = Array.from({ length: 900 }, (_, y) => colourOf(Math.floor(y / 30)));

const show = (page, html) => page.evaluate((html) => void Object.assign(document.body, { innerHTML: html }), html);

async function column(png: Buffer, x = 10) {
  const { at, size } = await read(png);
  return Array.from({ length: size[1] }, (_, y) => at(x, y));
}

test("an element that is taller than its window, or than a box that scrolls, is taken whole", async ({ app, page }) => {
  const form = page.locator("form");
  await show(page, `${BAR}<p style="height: 77px"></p><form style="width: 700px">${STRIPES}</form>`);
  const png = await app.screenshot(form);
  expect((await read(png)).size).toEqual([700, 900]);
  expect(await column(png, 699)).toEqual(ROWS);
  await expect(page.locator("nav")).toHaveCSS("opacity", "1");

  const heading = `<h1 style="position: sticky; top: 0; height: 40px; margin: 0; background: #000"></h1>`;
  await show(page, `<main style="height: 333px; overflow: auto">${heading}<form>${STRIPES}</form></main>`);
  expect(await column(await app.screenshot(form))).toEqual(ROWS);
  const clip = { x: 0, y: 850, width: 20, height: 50 };
  expect(await column(await app.screenshot(form, { clip }))).toEqual(ROWS.slice(850));
  expect(app.notes().join()).not.toContain("cut off");

  await show(page, `<form style="position: fixed; top: 0; width: 100px">${STRIPES}</form>`);
  await app.screenshot(form);
  expect(app.notes().join()).toContain("is cut off");
});

test("fullPage takes the whole document with its tags and masks, and scrolls back", async ({ app, page }) => {
  const tag = `<electrobun-webview html="<body style='background: lime'>" style="position: absolute; left: 100px; top: 700px; width: 100px; height: 150px"></electrobun-webview>`;
  await show(page, BAR + STRIPES + tag);
  await app.webview(page.locator("electrobun-webview"));
  await page.evaluate(() => scrollTo(0, 123));
  const png = await app.screenshot(page, { fullPage: true, mask: [page.locator("body > div").last()] });
  expect(await column(png)).toEqual([...ROWS].fill("#000000", 0, 30).fill("#ff00ff", 870));
  expect((await column(png, 150)).slice(699, 851)).toEqual([ROWS[699], ...Array(150).fill("#00ff00"), ROWS[850]]);
  expect(await page.evaluate(() => scrollY)).toBe(123);
  await expect(app.screenshot(page.locator("nav"), { fullPage: true })).rejects.toThrow("is for a page");
});
