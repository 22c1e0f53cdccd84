import { promisify } from "node:util";
import { constants, deflateSync, inflate } from "node:zlib";
import { messageOf } from "../utils/errors.ts";
import type { Size } from "./geometry.ts";
import { PictureError, type PngFile, packPng } from "./png-file.ts";
import { MISSING_ROWS, TOO_LONG, unfilter } from "./png-rows.ts";
import { decodeRows } from "./png-stream.ts";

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

export async function decodePng(file: PngFile, label: string): Promise<Pixels> {
  const { width, height } = file;
  try {
    const asBrowsersWrite = file.depth === 8 && file.channels >= 3 && !file.interlaced && !file.transparency;
    return { width, height, data: await (asBrowsersWrite ? decodeAtOnce : decodeRows)(file) };
  } catch (error) {
    const tooLong = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw new PictureError(`${label} is damaged: ${tooLong ? TOO_LONG : messageOf(error)}.`);
  }
}

async function decodeAtOnce(file: PngFile): Promise<Uint8Array> {
  const length = (1 + file.width * file.channels) * file.height;
  const limits = { maxOutputLength: length, chunkSize: length + constants.Z_MIN_CHUNK };
  const raw = await promisify(inflate)(Buffer.concat(file.compressed), limits);
  if (raw.length < length) throw new Error(MISSING_ROWS);
  return unfilter(raw, file);
}
