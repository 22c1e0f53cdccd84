import { promisify } from "node:util";
import { constants, deflateSync, inflate } from "node:zlib";
import { messageOf } from "../utils/errors.ts";
import type { Size } from "./geometry.ts";
import { PictureError, type PngFile, packPng } from "./png-file.ts";
import { unfilter } from "./png-rows.ts";

/** Rows of red, green, blue and alpha bytes, not premultiplied. */
export interface Pixels extends Size {
  data: Uint8Array;
}

export function blank({ width, height }: Size): Pixels {
  return { width, height, data: new Uint8Array(width * height * 4) };
}

/** One number a pixel, with alpha in the top byte. */
export function wordsOf({ data }: Pixels): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** Rows are left unfiltered: flat colour and text compress as well that way, in a fraction of the time of pngjs. */
export function encodePng({ width, height, data }: Pixels): Buffer {
  const stride = width * 4;
  const raw = Buffer.alloc((stride + 1) * height);
  for (let y = 0; y < height; y++) raw.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  return packPng({ width, height }, deflateSync(raw));
}

/** pngjs reads every kind but the one that browsers write. */
export async function decodePng(file: PngFile, label: string): Promise<Pixels> {
  const { width, height, depth, channels, interlaced, transparent } = file;
  const length = (1 + Math.ceil((width * channels * depth) / 8)) * height;
  // The passes of an interlaced picture have fewer than twice its rows, each with a filter and part of a byte.
  const most = interlaced ? length + 4 * (height + 7) : length;
  try {
    // pngjs sets no limit on what it inflates.
    const limits = { maxOutputLength: most, chunkSize: most + constants.Z_MIN_CHUNK };
    const raw = await promisify(inflate)(Buffer.concat(file.compressed), limits);
    if (raw.length < length) throw new Error("some of its rows are missing");
    if (depth === 8 && channels >= 3 && !interlaced && !transparent)
      return { width, height, data: unfilter(raw, file) };
    const { PNG } = await import("pngjs");
    return { width, height, data: new Uint8Array(PNG.sync.read(file.bytes, { checkCRC: false }).data) };
  } catch (error) {
    const tooLong = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw new PictureError(
      `${label} is damaged: ${tooLong ? "it holds more than its header says" : messageOf(error)}.`,
    );
  }
}
