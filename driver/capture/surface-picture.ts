import { inflateRawSync } from "node:zlib";
import type { Size } from "../image/geometry.ts";
import { Picture } from "../image/picture.ts";
import { blank, wordsOf } from "../image/png-codec.ts";
import type { SurfaceImage } from "../protocol/gpu.ts";

const OPAQUE = 0xff000000;

/** A frame as its view shows it: stretched to the view's size. With no frame, a view is black or clear. */
export function surfacePicture(image: SurfaceImage | undefined, size: Size, alpha: SurfaceImage["alpha"]): Picture {
  return new Picture(size, async () => {
    const pixels = blank(size);
    const target = wordsOf(pixels).fill(alpha === "opaque" ? OPAQUE : 0);
    if (!image) return pixels;
    const source = wordsOf({ ...image, data: new Uint8Array(inflateRawSync(Buffer.from(image.data, "base64"))) });
    const nearest = (at: number, side: keyof Size) => Math.floor(((at + 0.5) * image[side]) / size[side]);
    const columns = Int32Array.from({ length: size.width }, (_, x) => nearest(x, "width"));
    for (let y = 0; y < size.height; y++) {
      const row = nearest(y, "height") * image.width;
      for (let x = 0; x < size.width; x++) {
        const stored = source[row + (columns[x] as number)] as number;
        const pixel = image.order === "bgra" ? swapped(stored) : stored;
        target[y * size.width + x] =
          alpha === "opaque" ? pixel | OPAQUE : alpha === "straight" ? pixel : divided(pixel);
      }
    }
    return pixels;
  });
}

function swapped(pixel: number): number {
  return (pixel & 0xff00ff00) | ((pixel & 0xff) << 16) | ((pixel >>> 16) & 0xff);
}

/** Undoes the multiplication of the colour by its alpha. */
function divided(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 0xff || alpha === 0) return alpha && pixel;
  const channel = (shift: number) => Math.min(0xff, Math.round((((pixel >>> shift) & 0xff) * 0xff) / alpha)) << shift;
  return (alpha << 24) | channel(0) | channel(8) | channel(16);
}
