import type { Pixels, Shot, Size } from "../../driver/internal.ts";
import { describeRect, describeSize, wordsOf } from "../../driver/internal.ts";
import type { Comparison } from "./compare.ts";

const MAX_WEBVIEWS = 5;

interface Region {
  count: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Says how `shot` differs from a picture of size `expected`: how much, where, and in which webview. */
export function describeChange(expected: Size, shot: Shot, comparison: Comparison): string {
  const { width, height } = shot.picture;
  if (expected.width !== width || expected.height !== height) {
    return `Expected a picture of ${describeSize(expected)}, and got one of ${describeSize(shot.picture)}.`;
  }
  const share = ((100 * comparison.diffPixels) / (width * height)).toPrecision(2);
  const regions = comparison.marks ? [...regionsOf(comparison.marks, shot)] : [];
  const lines = regions
    .sort(([, a], [, b]) => b.count - a.count)
    .map(([webview, { count, left, top, right, bottom }]) => {
      const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
      return `  ${count} within ${describeRect(box)}, in ${webview}`;
    });
  if (lines.length > MAX_WEBVIEWS) lines.splice(MAX_WEBVIEWS, Infinity, "  and more in other webviews");
  return [`${comparison.diffPixels} of ${width * height} pixels differ (${Number(share)}%):`, ...lines].join("\n");
}

function regionsOf(marks: Pixels, shot: Shot): Map<string, Region> {
  const regions = new Map<string, Region>();
  wordsOf(marks).forEach((pixel, index) => {
    if (pixel === 0) return;
    const x = index % marks.width;
    const y = Math.floor(index / marks.width);
    const webview = shot.webviewAt(x, y) ?? "the window";
    const region = regions.get(webview) ?? { count: 0, left: x, top: y, right: x, bottom: y };
    region.count++;
    region.left = Math.min(region.left, x);
    region.right = Math.max(region.right, x);
    region.bottom = y;
    regions.set(webview, region);
  });
  return regions;
}
