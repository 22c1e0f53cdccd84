import { constants, deflateSync } from "node:zlib";
import pixelmatch from "pixelmatch";
import type { Pixels } from "../../driver/internal.ts";
import { blank, packPng, wordsOf } from "../../driver/internal.ts";

/** Whether a pixel is anti-aliasing depends on the pixels up to two rows away. */
const MARGIN = 2;
/** How much of the expected picture shows behind the marks. */
const FADE = 0.15;
/**
 * By how much of the contrast around it an anti-aliased pixel may change. Renderers round an edge's coverage
 * differently, but the tail of a small comma is made of nothing but anti-aliased pixels.
 */
const EDGE_NOISE = 1 / 16;
const RED = 0xff0000ff;
/** Red, and then each grey at the index of its brightness. No faded pixel is black. */
const PALETTE = Buffer.from(Array.from({ length: 256 }, (_, grey) => (grey ? [grey, grey, grey] : [255, 0, 0])).flat());

export interface Difference {
  count: number;
  /** Red where the pictures differ, and transparent elsewhere. */
  marks: Pixels;
}

/** Compares pictures of one size, and spends no time on the rows above and below the change. */
export function findDifference(before: Pixels, after: Pixels, threshold: number): Difference {
  const { width, height } = before;
  const rows = ({ data }: Pixels, from: number, to: number) => data.subarray(from * width * 4, to * width * 4);
  const isSame = (y: number) => Buffer.compare(rows(before, y, y + 1), rows(after, y, y + 1)) === 0;
  let [top, bottom] = [0, height];
  while (top < bottom - 1 && isSame(top)) top++;
  while (top < bottom - 1 && isSame(bottom - 1)) bottom--;
  [top, bottom] = [Math.max(top - MARGIN, 0), Math.min(bottom + MARGIN, height)];

  const marks = blank(before);
  const band = (pixels: Pixels) => ({ width, height: bottom - top, data: rows(pixels, top, bottom) });
  return { count: mark(band(before), band(after), band(marks), threshold), marks };
}

function mark(before: Pixels, after: Pixels, marks: Pixels, threshold: number): number {
  const match = ({ data, width, height }: Pixels, includeAA: boolean) =>
    pixelmatch(before.data, after.data, data, width, height, { threshold, includeAA, diffMask: true });
  let count = match(marks, true);
  if (count === 0 || threshold === 0) return count;
  const marked = wordsOf(marks);
  let solid: Uint32Array | undefined;
  for (let index = marked.indexOf(RED); index !== -1; index = marked.indexOf(RED, index + 1)) {
    if (!isFaint(before, after, index)) continue;
    if (!solid) {
      const withoutEdges = blank(marks);
      match(withoutEdges, false);
      solid = wordsOf(withoutEdges);
    }
    if (solid[index]) continue;
    marked[index] = 0;
    count--;
  }
  return count;
}

/** Whether a pixel has changed little, for the distance between it and its neighbours in each of the pictures. */
function isFaint(before: Pixels, after: Pixels, index: number): boolean {
  const needed = distance(before, index, after, index) / EDGE_NOISE;
  return needed <= 255 && contrast(before, index) >= needed && contrast(after, index) >= needed;
}

function contrast(pixels: Pixels, index: number): number {
  const { width, height } = pixels;
  const [x, y] = [index % width, Math.floor(index / width)];
  let most = 0;
  for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
    for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++)
      most = Math.max(most, distance(pixels, index, pixels, row * width + column));
  }
  return most;
}

/** In the channel where two pixels are furthest apart. */
function distance(a: Pixels, inA: number, b: Pixels, inB: number): number {
  let most = 0;
  for (let channel = 0; channel < 4; channel++)
    most = Math.max(most, Math.abs((a.data[inA * 4 + channel] as number) - (b.data[inB * 4 + channel] as number)));
  return most;
}

/** A PNG of the marks over a pale grey copy of the picture. With a palette there is a quarter as much to compress. */
export function drawDifference(before: Pixels, { marks }: Difference): Buffer {
  const { width, height } = before;
  const [source, marked] = [wordsOf(before), wordsOf(marks)];
  // Each row starts with its filter, which is none.
  const rows = Buffer.alloc((width + 1) * height);
  let colour = 0;
  let pale = faded(colour);
  for (let y = 0; y < height; y++) {
    for (let index = y * width; index < (y + 1) * width; index++) {
      if (source[index] !== colour) {
        colour = source[index] as number;
        pale = faded(colour);
      }
      if (!marked[index]) rows[index + y + 1] = pale;
    }
  }
  return packPng(before, deflateSync(rows, { level: 1, strategy: constants.Z_RLE }), PALETTE);
}

function faded(pixel: number): number {
  const brightness = 0.3 * (pixel & 0xff) + 0.59 * ((pixel >>> 8) & 0xff) + 0.11 * ((pixel >>> 16) & 0xff);
  return Math.round(255 - ((255 - brightness) * FADE * (pixel >>> 24)) / 255);
}
