import type { Pixels } from "../../../driver/internal.ts";
import { blank, encodePng, Picture } from "../../../driver/internal.ts";

const MOST_BYTES = 750_000;
const MOST_SIDE = 2000;

function halved({ width, height, data }: Pixels): Pixels {
  const small = blank({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) });
  const at = (x: number, y: number, channel: number) =>
    data[(Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4 + channel] as number;
  for (let index = 0; index < small.data.length; index++) {
    const [x, y, channel] = [2 * ((index >> 2) % small.width), 2 * Math.floor(index / 4 / small.width), index & 3];
    small.data[index] =
      (at(x, y, channel) + at(x + 1, y, channel) + at(x, y + 1, channel) + at(x + 1, y + 1, channel)) / 4;
  }
  return small;
}

/** Halves a picture until a reply can hold it. */
export async function fitted(png: Buffer): Promise<{ png: Buffer; said: string }> {
  const whole = Picture.fromPng(png, "The picture");
  let [bytes, pixels, scale] = [png, undefined as Pixels | undefined, 1];
  for (; bytes.length > MOST_BYTES || Math.max(whole.width, whole.height) > MOST_SIDE * scale; scale *= 2) {
    pixels = halved(pixels ?? (await whole.pixels()));
    bytes = encodePng(pixels);
  }
  return { png: bytes, said: `${whole.width}×${whole.height} pixels${scale > 1 ? `, shown at 1/${scale}` : ""}.` };
}
