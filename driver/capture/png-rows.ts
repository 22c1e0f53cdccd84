import type { PngFile } from "./png-file.ts";

const NONE = 0;
const SUB = 1;
const UP = 2;
const AVERAGE = 3;
const PAETH = 4;

/**
 * Undoes the row filters of an 8-bit RGB or RGBA PNG. pngjs does this a byte at a time, which is most of the cost of a
 * comparison; this takes a pixel at a time.
 */
export function unfilter(raw: Buffer, { width, height, channels }: PngFile): Uint8Array {
  const stride = 1 + width * channels;
  // A row of zeros lies above the first, as the filters assume.
  const pixels = new Int32Array(width * (height + 1));
  const line = new Uint8Array(stride + 3);
  const view = new DataView(line.buffer);
  for (let y = 0; y < height; y++) {
    line.set(raw.subarray(y * stride, (y + 1) * stride));
    unfilterRow(view, channels, pixels, (y + 1) * width, width);
  }
  return new Uint8Array(pixels.buffer, width * 4);
}

function unfilterRow(line: DataView, channels: number, pixels: Int32Array, start: number, width: number): void {
  const filter = line.getUint8(0);
  if (filter > PAETH) throw new Error(`a row has the unknown filter ${filter}`);
  const opaque = channels === 3 ? 0xff << 24 : 0;
  let left = 0;
  let corner = 0;
  for (let index = start, at = 1; index < start + width; index++, at += channels) {
    const up = pixels[index - width] as number;
    let guess = NONE;
    if (filter === PAETH) guess = left === corner ? up : up === corner ? left : paeth(left, up, corner);
    else if (filter === UP) guess = up;
    else if (filter === SUB) guess = left;
    else if (filter === AVERAGE) guess = (left & up) + (((left ^ up) >>> 1) & 0x7f7f7f7f);
    const delta = line.getInt32(at, true);
    // Adds the four bytes at once, with no carry from one to the next.
    left = (((delta & 0x7f7f7f7f) + (guess & 0x7f7f7f7f)) ^ ((delta ^ guess) & 0x80808080)) | opaque;
    pixels[index] = left;
    corner = up;
  }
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
