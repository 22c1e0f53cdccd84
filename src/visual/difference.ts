import pixelmatch from "pixelmatch";
import { blank, type Pixels, wordsOf } from "../../driver/capture/png-codec.ts";

/** Whether a pixel is anti-aliasing depends on the pixels up to two rows away. */
const MARGIN = 2;
/** How much of the expected picture shows behind the marks. */
const FADE = 0.15;

export interface Difference {
  count: number;
  /** Red where the pictures differ, and transparent elsewhere. */
  marks: Pixels;
}

/** Compares pictures of one size, and spends no time on the rows above and below the change. */
export function findDifference(before: Pixels, after: Pixels, threshold: number): Difference {
  const { width, height } = before;
  const rows = ({ data }: Pixels, from: number, to: number) => data.subarray(from * width * 4, to * width * 4);
  const isSame = (y: number) => Buffer.compare(rows(before, y, y + 1), rows(after, y, y + 1)) === 0;
  let [top, bottom] = [0, height];
  while (top < bottom - 1 && isSame(top)) top++;
  while (top < bottom - 1 && isSame(bottom - 1)) bottom--;
  [top, bottom] = [Math.max(top - MARGIN, 0), Math.min(bottom + MARGIN, height)];

  const marks = blank(before);
  const band = (pixels: Pixels) => rows(pixels, top, bottom);
  const count = pixelmatch(band(before), band(after), band(marks), width, bottom - top, { threshold, diffMask: true });
  return { count, marks };
}

/** The marks, over a pale grey copy of the picture. */
export function drawDifference(before: Pixels, { marks }: Difference): Pixels {
  const result = blank(before);
  const [source, marked, target] = [wordsOf(before), wordsOf(marks), wordsOf(result)];
  let colour = 0;
  let pale = faded(colour);
  for (let index = 0; index < source.length; index++) {
    if (source[index] !== colour) {
      colour = source[index] as number;
      pale = faded(colour);
    }
    target[index] = marked[index] || pale;
  }
  return result;
}

function faded(pixel: number): number {
  const brightness = 0.3 * (pixel & 0xff) + 0.59 * ((pixel >>> 8) & 0xff) + 0.11 * ((pixel >>> 16) & 0xff);
  const grey = Math.round(255 - ((255 - brightness) * FADE * (pixel >>> 24)) / 255);
  return (0xff << 24) | (grey * 0x010101);
}
