import type { PngFile } from "./png-file.ts";

const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/**
 * Undoes the row filters of an 8-bit RGB or RGBA PNG. pngjs does this a byte at a time, which is most of the cost of a
 * comparison; this takes a pixel at a time, and copies the rows that repeat. bench/visual.js has the two side by side.
 */
export function unfilter(raw: Buffer, { width, height, channels }: PngFile): Uint8Array {
  const stride = width * channels;
  const opaque = channels === 3 ? 0xff << 24 : 0;
  // A row of zeros lies above the first, as the filters assume.
  const pixels = new Int32Array(width * (height + 1)).fill(opaque, 0, width);
  const zeros = Buffer.alloc(stride);
  // The last pixel of an RGB row is read as four bytes too.
  const line = new Uint8Array(stride + 1);
  const deltas = new DataView(line.buffer);
  for (let y = 0; y < height; y++) {
    const filter = raw.readUInt8(y * (stride + 1));
    const bytes = raw.subarray(y * (stride + 1) + 1, (y + 1) * (stride + 1));
    const above = pixels.subarray(y * width, (y + 1) * width);
    const row = pixels.subarray((y + 1) * width, (y + 2) * width);
    if (filter > PAETH) throw new Error(`a row has the unknown filter ${filter}`);
    if ((filter === UP || filter === PAETH) && bytes.equals(zeros)) row.set(above);
    else {
      line.set(bytes);
      unfilterRow(filter, deltas, channels, opaque, above, row);
    }
  }
  return new Uint8Array(pixels.buffer, width * 4);
}

function unfilterRow(
  filter: number,
  deltas: DataView,
  channels: number,
  opaque: number,
  above: Int32Array,
  row: Int32Array,
): void {
  let left = 0;
  let corner = 0;
  for (let x = 0; x < row.length; x++) {
    const up = above[x] as number;
    left = addBytes(deltas.getInt32(x * channels, true), guessOf(filter, left, up, corner)) | opaque;
    row[x] = left;
    corner = up;
  }
}

/** What a filter predicts from the neighbours, for up to four bytes at once. */
function guessOf(filter: number, left: number, up: number, corner: number): number {
  if (filter === UP) return up;
  if (filter === PAETH) return left === corner ? up : up === corner ? left : paeth(left, up, corner);
  if (filter === SUB) return left;
  return filter === AVERAGE ? (left & up) + (((left ^ up) >>> 1) & 0x7f7f7f7f) : 0;
}

/** Adds four bytes at once, with no carry from one to the next. */
function addBytes(a: number, b: number): number {
  return ((a & 0x7f7f7f7f) + (b & 0x7f7f7f7f)) ^ ((a ^ b) & 0x80808080);
}

function paeth(left: number, up: number, corner: number): number {
  let guess = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const a = (left >>> shift) & 0xff;
    const b = (up >>> shift) & 0xff;
    const c = (corner >>> shift) & 0xff;
    const fromA = Math.abs(b - c);
    const fromB = Math.abs(a - c);
    const fromC = Math.abs(a + b - 2 * c);
    guess |= (fromA <= fromB && fromA <= fromC ? a : fromB <= fromC ? b : c) << shift;
  }
  return guess;
}
