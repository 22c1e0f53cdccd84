/** Any kind of PNG, a row at a time. pngjs holds several copies of a whole picture, which is 1.5 GB at the size limit. */
import { Readable } from "node:stream";
import { createInflate } from "node:zlib";
import type { PngFile } from "./png-file.ts";
import { MISSING_ROWS, TOO_LONG, unfilterBytes } from "./png-rows.ts";

/** Where each pass of a PNG starts, and its steps: x, y, across, down. */
type Pass = [number, number, number, number];
const ONE_PASS: Pass[] = [[0, 0, 1, 1]];
const ADAM7: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** Red, green, blue and alpha bytes. */
export async function decodeRows(file: PngFile): Promise<Uint8Array> {
  const pixels = new Uint32Array(file.width * file.height);
  const lines = linesOf(file, pixels);
  let line = lines.next().value;
  let filled = 0;
  const inflated = Readable.from(file.compressed).pipe(createInflate({ chunkSize: 1 << 18 }));
  for await (const chunk of inflated as AsyncIterable<Buffer>) {
    for (let at = 0; at < chunk.length; ) {
      if (!line) throw new Error(TOO_LONG);
      const copied = chunk.copy(line, filled, at);
      at += copied;
      filled += copied;
      if (filled === line.length) [line, filled] = [lines.next().value, 0];
    }
  }
  if (line) throw new Error(MISSING_ROWS);
  return new Uint8Array(pixels.buffer);
}

/** Yields a buffer for each row of the file, and draws that row into `pixels` once the buffer is filled. */
function* linesOf(file: PngFile, pixels: Uint32Array): Generator<Buffer, undefined> {
  const { width, height, depth, channels } = file;
  const pixelAt = reader(file);
  for (const [left, top, across, down] of file.interlaced ? ADAM7 : ONE_PASS) {
    const columns = Math.ceil((width - left) / across);
    if (columns <= 0) continue;
    const length = 1 + Math.ceil((columns * channels * depth) / 8);
    let [line, above] = [Buffer.alloc(length), Buffer.alloc(length)];
    for (let y = top; y < height; y += down) {
      yield line;
      const row = line.subarray(1);
      unfilterBytes(line[0] as number, row, above.subarray(1), Math.ceil((channels * depth) / 8));
      for (let column = 0; column < columns; column++)
        pixels[y * width + left + column * across] = pixelAt(row, column);
      [line, above] = [above, line];
    }
  }
}

function reader({ depth, channels, palette, transparency }: PngFile): (row: Uint8Array, column: number) => number {
  const max = 2 ** depth - 1;
  const sample = (row: Uint8Array, index: number) =>
    depth === 16
      ? ((row[index * 2] as number) << 8) | (row[index * 2 + 1] as number)
      : ((row[(index * depth) >>> 3] as number) >> (8 - depth - ((index * depth) & 7))) & max;
  if (palette) {
    return (row, column) => {
      const index = sample(row, column);
      if (index * 3 + 3 > palette.length) throw new Error("a pixel is not in its palette");
      return palette.readUIntLE(index * 3, 3) | ((transparency?.[index] ?? 255) << 24);
    };
  }
  const bytes = Uint8Array.from({ length: max + 1 }, (_, value) => Math.round((value * 255) / max));
  const byte = (value: number) => bytes[value] as number;
  const step = channels < 3 ? 0 : 1;
  const hasAlpha = channels % 2 === 0;
  const key = !hasAlpha && transparency && [0, 2, 4].map((at) => transparency.readUInt16BE(at * step));
  return (row, column) => {
    const first = column * channels;
    const red = sample(row, first);
    const green = sample(row, first + step);
    const blue = sample(row, first + 2 * step);
    if (key && red === key[0] && green === key[1] && blue === key[2]) return 0;
    const alpha = hasAlpha ? byte(sample(row, first + channels - 1)) : 255;
    return byte(red) | (byte(green) << 8) | (byte(blue) << 16) | (alpha << 24);
  };
}
