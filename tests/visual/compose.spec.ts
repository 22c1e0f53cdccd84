import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { compose } from "../../dist/driver/image/compose.js";

const RUNS = { seed: 9, numRuns: 300 };
const place = fc.integer({ min: -6, max: 14 });
const length = fc.integer({ min: 0, max: 14 });
const rect = fc.record({ x: place, y: place, width: length, height: length });
const area = rect.filter(({ width, height }) => width > 0 && height > 0);

/** Each pixel's colour says where in which sheet it came from. */
const sheets = (alpha: fc.Arbitrary<number>) =>
  fc
    .array(fc.record({ frame: rect, holes: fc.array(rect, { maxLength: 3 }), width: length, height: length, alpha }), {
      maxLength: 5,
    })
    .map((specs) =>
      specs.map(({ frame, holes, width, height, alpha }, index) => {
        const colours = Array.from({ length: width * height }, (_, at) => [
          (at % width) * 18,
          Math.floor(at / width) * 18,
          index * 60,
          alpha,
        ]);
        return { frame, holes, pixels: { width, height, data: Uint8Array.from(colours.flat()) } };
      }),
    );

const inside = (box, x, y) => x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
const pixelOf = ({ width, data }, x, y) => [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];

/** The colours that lie at a point of the window, bottom first. */
function stackAt(all, x, y) {
  return all
    .filter(
      ({ frame, holes, pixels }) =>
        inside(frame, x, y) && inside({ ...frame, ...pixels }, x, y) && !holes.some((hole) => inside(hole, x, y)),
    )
    .map(({ frame, pixels }) => pixelOf(pixels, x - frame.x, y - frame.y));
}

function everyPixel(box, all, holds: (pixel: number[], stack: number[][]) => boolean): boolean {
  const picture = compose(box, all);
  return Array.from({ length: box.width * box.height }, (_, at) => [at % box.width, Math.floor(at / box.width)]).every(
    ([x, y]) => holds(pixelOf(picture, x, y), stackAt(all, box.x + x, box.y + y)),
  );
}

test("each pixel comes from the topmost opaque sheet that has no hole there", () => {
  const isTop = (pixel, stack) => String(pixel) === String(stack.at(-1) ?? [0, 0, 0, 0]);
  fc.assert(
    fc.property(area, sheets(fc.constant(255)), (box, all) => everyPixel(box, all, isTop)),
    RUNS,
  );
});

test("translucent sheets blend as source-over does, to within rounding", () => {
  const premultiplied = ([r, g, b, a]) => [(r * a) / 255, (g * a) / 255, (b * a) / 255, a];
  const blends = (pixel, stack) => {
    const exact = stack
      .map(premultiplied)
      .reduce((below, top) => top.map((value, at) => value + below[at] * (1 - top[3] / 255)), [0, 0, 0, 0]);
    return premultiplied(pixel).every((value, at) => Math.abs(value - exact[at]) <= stack.length);
  };
  const alpha = fc.oneof(fc.constantFrom(0, 255), fc.nat(255));
  fc.assert(
    fc.property(area, sheets(alpha), (box, all) => everyPixel(box, all, blends)),
    RUNS,
  );
});

test("composing a part equals cutting it from the whole", () => {
  const window = { x: -6, y: -6, width: 40, height: 40 };
  const property = fc.property(area, sheets(fc.nat(255)), (box, all) => {
    const cut = compose(box, [{ frame: window, holes: [], pixels: compose(window, all) }]);
    expect(Buffer.compare(compose(box, all).data, cut.data)).toBe(0);
  });
  fc.assert(property, RUNS);
});
