/** Turns JPEG frames into a WebM file. */
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { chromium } from "playwright-core";
import { isProgram, which } from "../../host/command.ts";
import { Child, describeExit } from "../../host/process.ts";
import type { Size } from "../../image/geometry.ts";

export const NO_FFMPEG = 'Video needs ffmpeg. Run "npx --no playwright install ffmpeg", or put an ffmpeg on PATH.';

/** "playwright install" puts it beside the browsers, in a folder with its revision. */
export function findFfmpeg(): string | undefined {
  const within = (folder: string) =>
    (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => (/^ffmpeg/.test(name) ? join(folder, name) : []));
  const browsers = /^(.*)[\\/]chromium[^\\/]*-\d+[\\/]/.exec(chromium.executablePath())?.[1] ?? "";
  const revisions = within(browsers).filter((folder) => /-\d+$/.test(folder));
  return revisions.sort().flatMap(within).findLast(isProgram) ?? which("ffmpeg");
}

export interface Encoding {
  ffmpeg: string;
  fps: number;
  /** Holds the largest frame. */
  canvas: Size;
  /** The canvas is fitted into this. */
  size?: Size;
}

/** An element of Matroska. Every length takes eight bytes, which is allowed. */
function element(id: string, ...parts: (Buffer | string | number)[]): Buffer {
  const bytes = (value: number) => Buffer.from(value.toString(16).padStart(16, "0"), "hex");
  const body = Buffer.concat(parts.map((part) => (typeof part === "number" ? bytes(part) : Buffer.from(part))));
  return Buffer.concat([Buffer.from(id, "hex"), bytes(body.length).fill(1, 0, 1), body]);
}

/** Playwright's small ffmpeg reads JPEG in Matroska, where each frame has a time. */
async function* matroska(frames: AsyncIterable<[ms: number, jpeg: Buffer]>): AsyncGenerator<Buffer> {
  const video = element("e0", element("b0", 1), element("ba", 1));
  const track = element("ae", element("d7", 1), element("73c5", 1), element("83", 1), element("86", "V_MJPEG"), video);
  yield element("1a45dfa3", element("4282", "matroska"));
  // A segment of unknown length, in milliseconds.
  yield Buffer.from("1853806701ffffffffffffff", "hex");
  yield Buffer.concat([element("1549a966", element("2ad7b1", 1e6)), element("1654ae6b", track)]);
  const keyFrameOfTrack1 = Buffer.from("81000080", "hex");
  for await (const [ms, jpeg] of frames)
    yield element("1f43b675", element("e7", ms), element("a3", keyFrameOfTrack1, jpeg));
}

const even = (length: number) => 2 * Math.ceil(length / 2);

export async function encodeVideo(
  frames: AsyncIterable<[number, Buffer]>,
  file: string,
  { ffmpeg, fps, canvas, size }: Encoding,
): Promise<void> {
  const pad = ({ width, height }: Size) => `pad=${even(width)}:${even(height)}:0:0:gray`;
  const fit = size && `scale=${size.width}:${size.height}:force_original_aspect_ratio=decrease,${pad(size)}`;
  const args = [
    ..."-loglevel error -y -f matroska -probesize 32 -analyzeduration 0 -fpsprobesize 0 -i pipe:0 -an".split(" "),
    ..."-pix_fmt yuv420p -crf 10 -b:v 2M -deadline realtime -cpu-used 8 -f webm".split(" "),
    ...["-r", String(fps), "-vf", [pad(canvas), fit ?? []].flat().join(), `file:${file}`],
  ];
  mkdirSync(dirname(file), { recursive: true });
  const child = new Child(ffmpeg, args, { stdio: ["pipe", "ignore", "pipe"] });
  const failure = await pipeline(matroska(frames), child.process.stdin as Writable).catch((error: Error) => error);
  const exit = await child.exited;
  if (exit.code !== 0) throw new Error(`${ffmpeg} could not write a video: it ${describeExit(exit)}.${child.tail()}`);
  if (failure) throw failure;
}
