import { promisify } from "node:util";
import { constants, deflateSync, inflate } from "node:zlib";
import { PNG } from "pngjs";
import { messageOf } from "../utils/errors.ts";
import type { Size } from "./geometry.ts";
import { PictureError, type PngFile, packPng } from "./png-file.ts";
import { unfilter } from "./png-rows.ts";

/** Rows of red, green, blue and alpha bytes, not premultiplied. */
export interface Pixels extends Size {
  data: Uint8Array;
}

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

export function blank({ width, height }: Size): Pixels {
  return { width, height, data: new Uint8Array(width * height * 4) };
}

/** One number a pixel, with alpha in the top byte. */
export function wordsOf({ data }: Pixels): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** Rows are left unfiltered: flat colour and text compress as well that way, in a fraction of the time of pngjs. */
export function encodePng({ width, height, data }: Pixels, { hurry = false } = {}): Buffer {
  const stride = width * 4;
  const raw = Buffer.alloc((stride + 1) * height);
  for (let y = 0; y < height; y++) raw.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  return packPng({ width, height }, deflateSync(raw, { level: hurry ? 1 : 6 }));
}

export async function decodePng(file: PngFile, label: string): Promise<Pixels> {
  const { width, height } = file;
  try {
    // pngjs neither bounds what it inflates nor notices missing rows, so every kind of PNG is inflated here first.
    const length = rawLength(file);
    const limits = { maxOutputLength: length, chunkSize: length + constants.Z_MIN_CHUNK };
    const raw = await promisify(inflate)(Buffer.concat(file.compressed), limits);
    if (raw.length < length) throw new Error("some of its rows are missing");
    const asBrowsersWrite = file.depth === 8 && file.channels >= 3 && !file.interlaced && !file.keyed;
    const data = asBrowsersWrite ? unfilter(raw, file) : new Uint8Array(PNG.sync.read(file.bytes).data);
    return { width, height, data };
  } catch (error) {
    const tooLong = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw new PictureError(
      `${label} is damaged: ${tooLong ? "it holds more than its header says" : messageOf(error)}.`,
    );
  }
}

function rawLength({ width, height, depth, channels, interlaced }: PngFile): number {
  let length = 0;
  for (const [x, y, across, down] of interlaced ? ADAM7 : ONE_PASS) {
    const columns = Math.ceil((width - x) / across);
    if (columns > 0) length += (1 + Math.ceil((columns * channels * depth) / 8)) * Math.ceil((height - y) / down);
  }
  return length;
}
