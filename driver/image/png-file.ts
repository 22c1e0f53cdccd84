import { gzipSync } from "node:zlib";
import { describeSize, type Size } from "./geometry.ts";

/** Holds an 8K screen. Decoded, a picture takes four bytes a pixel. */
export const MAX_PIXELS = 40_000_000;

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const INDEXED = 3;
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const NOT_PNG: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not a picture. Fetch the picture with "git lfs pull"'],
  [/^\xff\xd8\xff/, "is a JPEG, not a PNG. JPEG alters pixels, so converting it back does not help"],
  [/^RIFF.{4}WEBP/s, "is a WebP picture, not a PNG"],
  [/^GIF8/, "is a GIF, not a PNG"],
  [/^\x89PNG/, 'had its line endings converted. Add "*.png binary" to .gitattributes'],
];

/** A file or buffer that cannot be read as a picture. */
export class PictureError extends Error {
  override name = "PictureError";
}

export interface PngFile extends Size {
  /** The file without anything that follows its last chunk. */
  bytes: Buffer;
  depth: number;
  channels: number;
  interlaced: boolean;
  /** Whether it names colours that are transparent. */
  transparent?: boolean;
  compressed: Buffer[];
}

/** Checks a PNG's outline and size without decoding it. `label` starts each error's sentence. */
export function openPng(bytes: Buffer, label: string): PngFile {
  const refuse = (cause: string) => new PictureError(`${label} ${cause}.`);
  const truncated = () => refuse(`is truncated: it ends after ${bytes.length} bytes`);
  const start = bytes.toString("latin1", 0, 32);
  if (bytes.length === 0) throw refuse("is empty");
  if (SIGNATURE.startsWith(start)) throw truncated();
  if (!start.startsWith(SIGNATURE)) throw refuse(NOT_PNG.find(([mark]) => mark.test(start))?.[1] ?? "is not a PNG");
  if (bytes.length < 33) throw truncated();

  const size = { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
  const depth = bytes.readUInt8(24);
  const channels = CHANNELS[bytes.readUInt8(25)];
  if (start.slice(12, 16) !== "IHDR" || !channels || ![1, 2, 4, 8, 16].includes(depth) || !size.width || !size.height) {
    throw refuse("is damaged: its header is not valid");
  }
  if (size.width * size.height > MAX_PIXELS) {
    throw refuse(`is ${describeSize(size)}, past the limit of ${MAX_PIXELS.toLocaleString("en")} pixels`);
  }

  const file: PngFile = { ...size, bytes, depth, channels, interlaced: bytes[28] === 1, compressed: [] };
  for (let at = 8; at + 12 <= bytes.length; ) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    const end = at + 12 + bytes.readUInt32BE(at);
    if (type === "IEND") return { ...file, bytes: bytes.subarray(0, end) };
    if (type === "IDAT") file.compressed.push(bytes.subarray(at + 8, end - 4));
    if (type === "tRNS") file.transparent = true;
    at = end;
  }
  throw truncated();
}

/** An 8-bit PNG around rows that are already compressed: RGBA, or indices into `palette`. */
export function packPng({ width, height }: Size, compressed: Buffer, palette?: Buffer): Buffer {
  const header = Buffer.concat([uint32(width), uint32(height), Buffer.of(8, palette ? INDEXED : 6, 0, 0, 0)]);
  const colours = palette ? [chunk("PLTE", palette)] : [];
  const chunks = [chunk("IHDR", header), ...colours, chunk("IDAT", compressed), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from(SIGNATURE, "latin1"), ...chunks]);
}

function chunk(type: string, content: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), content]);
  // zlib.crc32 came only with Node 20.15, but gzip ends with the same checksum.
  const checksum = gzipSync(body, { level: 0 }).subarray(-8).readUInt32LE();
  return Buffer.concat([uint32(content.length), body, uint32(checksum)]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
