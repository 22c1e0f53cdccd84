import type { Rect } from "../protocol/shapes.ts";
import { atOrigin, intersect } from "./geometry.ts";
import { blank, type Pixels, wordsOf } from "./png-codec.ts";

/** A webview's place in its window. All rectangles here are device pixels from the window's top left corner. */
export interface Place {
  frame: Rect;
  /** Where what lies below shows through. */
  holes: Rect[];
}

export interface Sheet extends Place {
  pixels: Pixels;
}

/** Lays `sheets` over one another, bottom first, and returns the part of the window that is in `area`. */
export function compose(area: Rect, sheets: Sheet[]): Pixels {
  const result = blank(area);
  const below = wordsOf(result);
  for (const [index, { pixels, frame, holes }] of sheets.entries()) {
    const above = wordsOf(pixels);
    const drawn = intersect(area, intersect(frame, { ...frame, width: pixels.width, height: pixels.height }));
    const leftToRight = holes.toSorted((a, b) => a.x - b.x);
    for (let y = drawn.y; y < drawn.y + drawn.height; y++) {
      for (const [start, end] of spans(drawn, y, leftToRight)) {
        const from = (y - frame.y) * pixels.width + start - frame.x;
        const run = above.subarray(from, from + end - start);
        const to = (y - area.y) * area.width + start - area.x;
        if (index === 0) below.set(run, to);
        else blendRun(run, below, to);
      }
    }
  }
  return result;
}

export function onWhite(pixels: Pixels): Pixels {
  const result = blank(pixels);
  blendRun(wordsOf(pixels), wordsOf(result).fill(0xffffffff), 0);
  return result;
}

/** `colour` is a pixel as `wordsOf` gives it. */
export function fill(pixels: Pixels, rect: Rect, colour: number): void {
  const words = wordsOf(pixels);
  const { x, y, width, height } = intersect(rect, atOrigin(pixels));
  for (let row = y; row < y + height; row++) words.fill(colour, row * pixels.width + x, row * pixels.width + x + width);
}

/** The stretches of row `y` of `rect` that no hole cuts. */
function* spans(rect: Rect, y: number, holes: Rect[]): Generator<[number, number]> {
  const right = rect.x + rect.width;
  let x = rect.x;
  for (const hole of holes) {
    if (y < hole.y || y >= hole.y + hole.height || hole.x >= right) continue;
    if (hole.x > x) yield [x, hole.x];
    x = Math.max(x, hole.x + hole.width, hole.x);
  }
  if (x < right) yield [x, right];
}

function blendRun(run: Uint32Array, below: Uint32Array, to: number): void {
  for (let index = 0; index < run.length; index++) {
    const pixel = run[index] as number;
    below[to + index] = pixel >>> 24 === 0xff ? pixel : over(pixel, below[to + index] as number);
  }
}

function over(top: number, bottom: number): number {
  const topShare = top >>> 24;
  if (topShare === 0) return bottom;
  const bottomShare = ((bottom >>> 24) * (255 - topShare)) / 255;
  const alpha = topShare + bottomShare;
  let pixel = Math.round(alpha) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const sum = ((top >>> shift) & 0xff) * topShare + ((bottom >>> shift) & 0xff) * bottomShare;
    pixel |= Math.round(sum / alpha) << shift;
  }
  return pixel;
}
