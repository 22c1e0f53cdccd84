import { expect } from "@playwright/test";
import { compareImages } from "electrobun-driver";
import fc from "fast-check";
import sharp from "sharp";
import { test } from "./stage.ts";

const CELL = { width: 100, height: 20 };
const [COLUMNS, ROWS] = [4, 15];
const SHEETS = Number(process.env.CHARACTER_SHEETS ?? 4);
const ALIKE = [",.", ":;", "'`", "il", "1l", "I1", "O0", "ce", "QO", "68", "38", "!|", "ij", "-~", ". ", "nh", "éè"];

const character = fc.integer({ min: 0x21, max: 0x7e }).map((code) => String.fromCharCode(code));
const change = fc.record({
  pair: fc.oneof(
    fc.constantFrom(...ALIKE),
    fc.uniqueArray(character, { minLength: 2, maxLength: 2 }).map((pair) => pair.join("")),
  ),
  size: fc.constantFrom(11, 11, 12, 13, 14, 16),
  font: fc.constantFrom("sans-serif", "serif", "monospace"),
  style: fc.constantFrom("", "bold", "italic"),
  colours: fc.constantFrom(["#000", "#fff"], ["#888", "#fff"], ["#e4e4f0", "#16161e"], ["#fff", "#2563eb"]),
  indent: fc.constantFrom(0, 0.25, 0.5, 0.75),
});

/** Runs in the page. Nothing follows the character, so no other one moves. */
function write({ changes, side, CELL }) {
  const cells = changes.map(({ pair, size, font, style, colours: [ink, paper], indent }) => {
    const cell = document.createElement("div");
    cell.textContent = `1 000${pair[side]}`;
    cell.style.cssText = `float: left; width: ${CELL.width}px; text-indent: ${4 + indent}px; overflow: hidden;
      height: ${CELL.height}px; font: ${style} ${size}px/${CELL.height}px ${font}; color: ${ink}; background: ${paper}`;
    return cell;
  });
  document.body.replaceChildren(...cells);
}

test("any one changed character is a difference, and text that is drawn again is none", async ({ stage }) => {
  for (let seed = 1; seed <= SHEETS; seed++) {
    const changes = fc.sample(change, { seed, numRuns: COLUMNS * ROWS });
    const shoot = async (side: number) => {
      await stage.page.evaluate(write, { changes, side, CELL });
      return stage.app.screenshot(stage.page);
    };
    const [before, after, again] = [await shoot(0), await shoot(1), await shoot(0)];
    expect((await compareImages(before, again)).pass).toBe(true);

    const missed = [];
    for (const [index, one] of changes.entries()) {
      const place = { ...CELL, left: (index % COLUMNS) * CELL.width, top: Math.floor(index / COLUMNS) * CELL.height };
      const cut = (png: Buffer) => sharp(png).extract(place).png().toBuffer();
      if ((await compareImages(await cut(before), await cut(after))).pass) missed.push(one);
    }
    expect(missed, `with the seed ${seed}`).toEqual([]);
  }
});
