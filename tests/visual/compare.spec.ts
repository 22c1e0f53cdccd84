import { deflateSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { compareImages } from "electrobun-driver";
import fc from "fast-check";
import pixelmatch from "pixelmatch";
import { PNG } from "pngjs";
import { decodePng } from "../../dist/driver/image/png-codec.js";
import { openPng } from "../../dist/driver/image/png-file.js";
import { findDifference } from "../../dist/src/visual/difference.js";
import { type Colour, draw, plain, pngOf, read } from "./pictures.ts";

const WHITE: Colour = [255, 255, 255];
const greys = (spoil = false) =>
  draw(37, 23, (x, y) => {
    const grey = spoil && x === 5 && y === 5 ? 255 : ((x >> 2) + (y >> 2)) * 17;
    return [grey, grey, grey];
  });
const withBox = (colour: Colour) =>
  draw(20, 10, (x, y) => (x < 5 && y < 4 ? colour : WHITE))
    .png()
    .toBuffer();

test("counts the pixels that differ and draws them in red", async () => {
  const { pass, diffPixels, diff } = await compareImages(await withBox(WHITE), await withBox([0, 0, 200]));
  expect({ pass, diffPixels }).toEqual({ pass: false, diffPixels: 20 });
  const { at } = await read(diff);
  expect([at(4, 3), at(5, 3)]).toEqual(["#ff0000", "#ffffff"]);
});

test("equal pictures pass with no diff", async () => {
  expect(await compareImages(await withBox(WHITE), await plain(20, 10, WHITE))).toEqual({ pass: true, diffPixels: 0 });
});

for (const [options, pass] of [
  [{ maxDiffPixels: 20 }, true],
  [{ maxDiffPixels: 19 }, false],
  [{ maxDiffPixelRatio: 0.1 }, true],
  [{ maxDiffPixelRatio: 0.09 }, false],
  [{ maxDiffPixels: 20, maxDiffPixelRatio: 0.09 }, false],
  [{ maxDiffPixels: 19, maxDiffPixelRatio: 1 }, false],
  [{ threshold: 0.2 }, true],
  [{}, false],
] as const) {
  test(`20 pale pixels of 200 ${pass ? "pass" : "fail"} with ${JSON.stringify(options)}`, async () => {
    expect((await compareImages(await withBox(WHITE), await withBox([245, 245, 245]), options)).pass).toBe(pass);
  });
}

test("a rounding difference passes by default and fails with a threshold of 0", async () => {
  const pair = [await withBox([100, 150, 200]), await withBox([101, 149, 201])] as const;
  expect((await compareImages(...pair)).pass).toBe(true);
  expect((await compareImages(...pair, { threshold: 0 })).pass).toBe(false);
});

test("transparent is not white", async () => {
  expect((await compareImages(await withBox(WHITE), await withBox([255, 255, 255, 0]))).pass).toBe(false);
});

test("pictures of different sizes fail whatever is allowed", async () => {
  const result = await compareImages(await plain(20, 10, WHITE), await plain(10, 20, WHITE), { maxDiffPixelRatio: 1 });
  expect(result.pass).toBe(false);
  expect((await read(result.diff)).size).toEqual([20, 20]);
});

/** How to save it, and the bit depth, colour type and interlacing that its header must then have. */
const RESAVED = {
  "a palette": [(image) => image.png({ palette: true, colours: 256, dither: 0 }), [8, 3, 0]],
  "a 4-bit palette": [(image) => image.png({ palette: true, colours: 16, dither: 0 }), [4, 3, 0]],
  grey: [(image) => image.removeAlpha().toColourspace("b-w").png(), [8, 0, 0]],
  "grey and alpha": [(image) => image.toColourspace("b-w").png(), [8, 4, 0]],
  "16 bits": [(image) => image.toColourspace("rgb16").png(), [16, 6, 0]],
  interlacing: [(image) => image.png({ progressive: true }), [8, 6, 1]],
  "no alpha": [(image) => image.removeAlpha().png({ adaptiveFiltering: true }), [8, 2, 0]],
};

for (const [kind, [save, header]] of Object.entries(RESAVED)) {
  test(`a baseline saved again with ${kind} compares by its pixels`, async () => {
    const resaved = await save(greys()).toBuffer();
    expect([resaved[24], resaved[25], resaved[28]]).toEqual(header);
    expect((await compareImages(resaved, await greys().png().toBuffer())).diffPixels).toBe(0);
    expect((await compareImages(resaved, await greys(true).png().toBuffer())).diffPixels).toBe(1);
  });
}

test("the decoder reads every row filter as it was written", async () => {
  const byte = fc.oneof(fc.constantFrom(0, 127, 128, 255), fc.nat(255));
  const shape = fc.record({
    width: fc.integer({ min: 1, max: 9 }),
    height: fc.integer({ min: 1, max: 6 }),
    filterType: fc.integer({ min: -1, max: 4 }),
    colorType: fc.constantFrom(2, 6),
    palette: fc.array(fc.tuple(byte, byte, byte, byte), { minLength: 1, maxLength: 6 }),
    picks: fc.array(fc.nat(), { minLength: 54, maxLength: 54 }),
  });
  const property = fc.asyncProperty(shape, async ({ width, height, palette, picks, ...options }) => {
    const colours = picks.slice(0, width * height).map((pick) => palette[pick % palette.length]);
    const data = Buffer.from(colours.flatMap(([r, g, b, a]) => [r, g, b, options.colorType === 2 ? 255 : a]));
    const decoded = await decodePng(openPng(PNG.sync.write({ width, height, data }, options), "It"), "It");
    return data.equals(decoded.data);
  });
  await fc.assert(property, { seed: 7, numRuns: 400 });
});

test("a slightly different edge passes, and no other change of its size does", async () => {
  const edge = (black: number, grey: number) =>
    draw(12, 8, (x) => Array(3).fill(x < 5 ? black : x === 5 ? grey : 255) as Colour)
      .png()
      .toBuffer();
  const differing = async (black: number, grey: number, options = {}) =>
    (await compareImages(await edge(0, 60), await edge(black, grey), options)).diffPixels;
  expect(await differing(0, 70)).toBe(0);
  expect(await differing(0, 70, { threshold: 0 })).toBe(8);
  expect(await differing(0, 90)).toBe(8);
  expect(await differing(10, 60)).toBe(40);
});

test("the decoder reads every kind of PNG as pngjs does", async () => {
  const KINDS = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
  const kinds = Object.entries(KINDS).flatMap(([type, depths]) => depths.map((depth) => [Number(type), depth]));
  const shape = fc.record({
    kind: fc.constantFrom(...kinds),
    width: fc.integer({ min: 1, max: 11 }),
    height: fc.integer({ min: 1, max: 5 }),
    keyed: fc.boolean(),
    noise: fc.array(fc.oneof(fc.constant(0), fc.nat(255)), { minLength: 97, maxLength: 97 }),
  });
  const property = fc.asyncProperty(shape, async ({ kind: [type, depth], width, height, keyed, noise }) => {
    const bytes = (length: number) => Buffer.from(Array.from({ length }, (_, at) => noise[at % noise.length]));
    const channels = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 }[type];
    const stride = 1 + Math.ceil((width * channels * depth) / 8);
    const rows = bytes(stride * height).map((byte, at) => (at % stride ? byte : byte % 5));
    const png = pngOf({ width, height, depth, type }, deflateSync(rows), {
      ...(type === 3 && { PLTE: bytes(3 << depth) }),
      ...(keyed && type < 4 && { tRNS: type === 3 ? bytes(2) : Buffer.alloc(channels * 2) }),
    });
    return PNG.sync.read(png).data.equals((await decodePng(openPng(png, "It"), "It")).data);
  });
  await fc.assert(property, { seed: 7, numRuns: 600 });
});

test("comparing only the rows that changed counts what pixelmatch counts in all of them", () => {
  const shades = (length: number) =>
    fc.array(fc.constantFrom(0, 0, 0, 128, 255, 255), { minLength: length, maxLength: length });
  const pixels = (greys: number[]) => ({
    width: 5,
    height: 12,
    data: Uint8Array.from(greys.flatMap((grey) => [grey, grey, grey, 255])),
  });
  const property = fc.property(shades(60), shades(4), fc.nat(56), (greys, patch, start) => {
    const [before, after] = [pixels(greys), pixels(greys.toSpliced(start, 4, ...patch))];
    const inAllRows = pixelmatch(before.data, after.data, undefined, 5, 12, { includeAA: true });
    return findDifference(before, after, 0.1).count === inAllRows;
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

function withHeader(png: Buffer, width: number, height: number): Buffer {
  const copy = Buffer.from(png);
  copy.writeUInt32BE(width, 16);
  copy.writeUInt32BE(height, 20);
  return copy;
}

function withRows(png: Buffer, rows: Buffer): Buffer {
  const body = deflateSync(rows);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([png.subarray(0, 33), length, Buffer.from("IDAT"), body, Buffer.alloc(4), png.subarray(-12)]);
}

const BAD: Record<string, [(png: Buffer) => Buffer | Promise<Buffer>, RegExp]> = {
  "an empty file": [() => Buffer.alloc(0), /is empty/],
  "a JPEG": [() => greys().jpeg().toBuffer(), /is a JPEG/],
  "a Git LFS pointer": [
    () => Buffer.from("version https://git-lfs.github.com/spec/v1\n"),
    /Git LFS pointer.*git lfs pull/,
  ],
  "converted line endings": [
    (png) => Buffer.from(png.toString("latin1").replaceAll("\r\n", "\n"), "latin1"),
    /line endings/,
  ],
  "a picture past the limit": [(png) => withHeader(png, 50_000, 50_000), /50000×50000, past the limit of 40,000,000/],
  "missing rows": [(png) => withRows(png, Buffer.alloc(100)), /damaged: some of its rows are missing/],
  "more data than its size holds": [(png) => withRows(png, Buffer.alloc(20_000_000)), /damaged: it holds more/],
  "16-bit rows that are missing": [
    () => pngOf({ width: 9, height: 9, depth: 16, type: 6 }, deflateSync(Buffer.alloc(100))),
    /damaged: some of its rows are missing/,
  ],
  "more 16-bit rows than its size holds": [
    () => pngOf({ width: 9, height: 9, depth: 16, type: 6 }, deflateSync(Buffer.alloc(20_000_000))),
    /damaged: it holds more/,
  ],
  "a huge 16-bit picture with no rows": [
    () => pngOf({ width: 8000, height: 5000, depth: 16, type: 6 }, deflateSync(Buffer.alloc(100))),
    /damaged: some of its rows are missing/,
  ],
  "more interlaced rows than its size holds": [
    (png) => withRows(Buffer.from(png).fill(1, 28, 29), Buffer.alloc(20_000_000)),
    /damaged: it holds more/,
  ],
  "a missing palette": [
    () => pngOf({ width: 1, height: 1, depth: 8, type: 3 }, deflateSync(Buffer.alloc(2))),
    /damaged: .*palette/,
  ],
  "a flipped byte": [
    (png) => Buffer.from(png.map((byte, at) => (at === png.length - 18 ? ~byte : byte))),
    /is damaged/,
  ],
};

for (const [kind, [spoil, says]] of Object.entries(BAD)) {
  test(`refuses ${kind}`, async () => {
    const good = await greys().png().toBuffer();
    await expect(compareImages(await spoil(good), good)).rejects.toThrow(
      new RegExp(`^The expected picture .*${says.source}`),
    );
  });
}

test("refuses a file cut at any byte, even against itself", async () => {
  const good = await plain(4, 4, WHITE);
  for (let length = 1; length < good.length; length++) {
    const cut = good.subarray(0, length);
    await expect(compareImages(cut, cut)).rejects.toThrow(`is truncated: it ends after ${length} bytes`);
  }
});

test("refuses options and arguments that make no sense", async () => {
  const png = await plain(1, 1, WHITE);
  await expect(compareImages(png, png, { threshold: 20 })).rejects.toThrow(
    '"threshold" must be a number from 0 to 1, not 20.',
  );
  await expect(compareImages(png, png, { maxDiffPixels: Number.NaN })).rejects.toThrow("not NaN");
  await expect(compareImages(png, png, { maxDiff: 1 })).rejects.toThrow('compareImages has no option "maxDiff"');
  await expect(compareImages("a.png", png)).rejects.toThrow("must be a PNG's bytes");
});
