import type { Check, Checks, Pixels, Size } from "../../driver/internal.ts";
import { atOrigin, checkEach, compose, MAX_PIXELS, Picture } from "../../driver/internal.ts";
import { drawDifference, findDifference } from "./difference.ts";

/** About the smallest difference in colour that a person notices. */
const DEFAULT_THRESHOLD = 0.02;

export interface CompareOptions {
  /** How far apart two colours may look and still count as the same: 0 is not at all, 1 is black and white. By default 0.02. */
  threshold?: number;
  /** How many pixels may differ. */
  maxDiffPixels?: number;
  /** What share of the pixels may differ, from 0 to 1. With `maxDiffPixels`, the stricter one holds. */
  maxDiffPixelRatio?: number;
}

const share: Check = ["a number from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1];

export const COMPARE_CHECKS: Checks<CompareOptions> = {
  threshold: share,
  maxDiffPixels: ["a number, 0 or more", (value) => typeof value === "number" && value >= 0],
  maxDiffPixelRatio: share,
};

export interface ImageComparison {
  /** Never true for pictures of different sizes. */
  pass: boolean;
  diffPixels: number;
  /** A PNG with the differing pixels in red, if there are any. It is drawn when it is first read. */
  readonly diff: Buffer | undefined;
}

export interface Comparison extends ImageComparison {
  /** Transparent wherever the pictures agree. */
  marks?: Pixels;
}

/** Compares two PNGs by their pixels. */
export async function compareImages(
  expected: Uint8Array,
  actual: Uint8Array,
  options: CompareOptions = {},
): Promise<ImageComparison> {
  checkEach("compareImages", options, COMPARE_CHECKS);
  const result = await compare(pictureOf(expected, "expected"), pictureOf(actual, "actual"), options);
  delete result.marks;
  return result;
}

export async function compare(expected: Picture, actual: Picture, options: CompareOptions): Promise<Comparison> {
  if (await expected.equals(actual)) return { pass: true, diffPixels: 0, diff: undefined };
  const size = { width: Math.max(expected.width, actual.width), height: Math.max(expected.height, actual.height) };
  // A wide picture and a tall one can each be within the limit, and the frame around both far past it.
  if (areaOf(size) > MAX_PIXELS) {
    return { pass: false, diffPixels: Math.max(areaOf(expected), areaOf(actual)), diff: undefined };
  }

  const fits = (picture: Picture) => picture.width === size.width && picture.height === size.height;
  const padded = async (picture: Picture) => {
    const pixels = await picture.pixels();
    return fits(picture) ? pixels : compose(atOrigin(size), [{ pixels, frame: atOrigin(pixels), holes: [] }]);
  };
  const [before, after] = await Promise.all([padded(expected), padded(actual)]);
  const difference = findDifference(before, after, options.threshold ?? DEFAULT_THRESHOLD);
  const sameSize = fits(expected) && fits(actual);
  let diff: Buffer | undefined;
  return {
    pass: sameSize && difference.count <= allowance(expected, options),
    diffPixels: difference.count,
    marks: difference.marks,
    get diff() {
      if (difference.count > 0 || !sameSize) diff ??= drawDifference(before, difference);
      return diff;
    },
  };
}

function areaOf({ width, height }: Size): number {
  return width * height;
}

function allowance(size: Size, { maxDiffPixels, maxDiffPixelRatio }: CompareOptions): number {
  if (maxDiffPixelRatio === undefined) return maxDiffPixels ?? 0;
  return Math.min(maxDiffPixels ?? Infinity, maxDiffPixelRatio * areaOf(size));
}

function pictureOf(png: Uint8Array, role: string): Picture {
  if (!ArrayBuffer.isView(png))
    throw new TypeError(`The ${role} picture must be a PNG's bytes, not of type ${typeof png}.`);
  return Picture.fromPng(Buffer.from(png.buffer, png.byteOffset, png.byteLength), `The ${role} picture`);
}
