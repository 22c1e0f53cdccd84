/** What one window has shown. It is put together and encoded only if it is saved, so a passing test pays little. */
import { setImmediate as breathe } from "node:timers/promises";
import { decode, encode } from "jpeg-js";
import { compose } from "../../image/compose.ts";
import { atOrigin, type Size } from "../../image/geometry.ts";
import { blank, type Pixels, wordsOf } from "../../image/png-codec.ts";
import type { Frame } from "../../playwright/webkit-frames.ts";
import { placeOf } from "../layers.ts";
import type { Layer } from "../tags.ts";
import { encodeVideo } from "./ffmpeg.ts";

export const QUALITY = 90;
/** A frame with tags is decoded and encoded in JavaScript, so there are fewer of them. */
const COMPOSED_MS = 125;
/** The last picture stays at least this long. */
const LAST_MS = 1000;

/** The drawn webviews at one moment, the window's own first. */
export type Layers = [Layer & { picture: Frame }, ...(Layer & { picture: Frame })[]];

export interface FilmOptions {
  ffmpeg: string;
  electrobunVersion: string;
  fps?: number;
  size?: Size;
}

function sizeOfJpeg(jpeg: Buffer): Size {
  let at = 2;
  while (![0xffc0, 0xffc1, 0xffc2].includes(jpeg.readUInt16BE(at))) at += 2 + jpeg.readUInt16BE(at + 2);
  return { height: jpeg.readUInt16BE(at + 5), width: jpeg.readUInt16BE(at + 7) };
}

const sizeAt = ({ viewportWidth, viewportHeight }: Frame, scale: number): Size => ({
  width: Math.max(1, Math.round(viewportWidth * scale)),
  height: Math.max(1, Math.round(viewportHeight * scale)),
});

function resized(pixels: Pixels, size: Size): Pixels {
  if (pixels.width === size.width && pixels.height === size.height) return pixels;
  const result = blank(size);
  const [from, to] = [wordsOf(pixels), wordsOf(result)];
  for (let y = 0; y < size.height; y++) {
    const row = Math.floor((y * pixels.height) / size.height) * pixels.width;
    for (let x = 0; x < size.width; x++)
      to[y * size.width + x] = from[row + Math.floor((x * pixels.width) / size.width)] as number;
  }
  return result;
}

export class Film {
  readonly #takes: { slot: number; layers: Layers }[] = [];
  readonly #fps: number;
  #began: number | undefined;
  #ended: number | undefined;

  constructor(private readonly options: FilmOptions) {
    this.#fps = options.fps ?? 25;
  }

  get isEmpty(): boolean {
    return this.#takes.length === 0;
  }

  add(layers: Layers): void {
    this.#began ??= performance.now();
    const slot = Math.floor(((performance.now() - this.#began) * this.#fps) / 1000);
    if (this.#takes.at(-1)?.slot === slot) this.#takes.pop();
    this.#takes.push({ slot, layers });
  }

  end(): void {
    this.#ended ??= performance.now();
  }

  async save(file: string): Promise<void> {
    const pictures = this.#takes.map(({ layers }) => layers[0].picture);
    const [first] = pictures;
    if (!first) throw new Error("The window closed before it had drawn anything, so it has no video.");
    const scale = sizeOfJpeg(first.buffer).width / first.viewportWidth;
    const largest = (side: keyof Size) =>
      pictures.reduce((most, picture) => Math.max(most, sizeAt(picture, scale)[side]), 0);
    const canvas = { width: largest("width"), height: largest("height") };
    await encodeVideo(this.#frames(scale), file, { ...this.options, fps: this.#fps, canvas });
  }

  async *#frames(scale: number): AsyncGenerator<[number, Buffer]> {
    const timeOf = (slot: number) => Math.round((slot * 1000) / this.#fps);
    let decoded = new Map<Frame, Pixels>();
    let [time, jpeg]: [number, Buffer] = [-Infinity, Buffer.alloc(0)];
    for (const [index, { slot, layers }] of this.#takes.entries()) {
      const { picture } = layers[0];
      const [size, actual] = [sizeAt(picture, scale), sizeOfJpeg(picture.buffer)];
      if (layers.length === 1 && size.width === actual.width && size.height === actual.height) jpeg = picture.buffer;
      else {
        if (timeOf(this.#takes[index + 1]?.slot ?? Infinity) - time < COMPOSED_MS) continue;
        const read = (frame: Frame) =>
          decoded.get(frame) ?? resized(decode(frame.buffer, { useTArray: true }), sizeAt(frame, scale));
        decoded = new Map(layers.map(({ picture }) => [picture, read(picture)]));
        const sheets = layers.map((layer, index) => ({
          ...(index === 0
            ? { frame: atOrigin(size), holes: [] }
            : placeOf(layer, scale, this.options.electrobunVersion)),
          pixels: decoded.get(layer.picture) as Pixels,
        }));
        jpeg = encode(compose(atOrigin(size), sheets), QUALITY).data;
        await breathe();
      }
      time = timeOf(slot);
      yield [time, jpeg];
    }
    yield [Math.round(Math.max(time + LAST_MS, (this.#ended ?? 0) - (this.#began ?? 0))), jpeg];
  }
}
