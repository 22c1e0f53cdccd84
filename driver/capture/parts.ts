/** One picture of what does not fit in its window, or in a box that scrolls. It is scrolled through, as a person would. */
import type { JSHandle } from "playwright-core";
import { moved } from "../image/geometry.ts";
import type { Point, Rect } from "../protocol/shapes.ts";
import { NotReady } from "./not-ready.ts";
import type { Scrolling } from "./scrolling.ts";
import { Shot } from "./shot.ts";

/** Takes `part` of the target, which is at `inPage` now. `scale` is the page's device scale. */
type Shoot = (part: Rect, inPage: Rect) => Promise<{ shot: Shot; scale: number }>;

/** Parts meet at whole pixels. */
const endOf = (start: number, length: number, end: number) =>
  start + length > end - 1 ? end : Math.floor(start + length);

export async function inParts(scrolling: JSHandle<Scrolling>, wanted: Rect, shoot: Shoot): Promise<Shot> {
  const [right, bottom] = [wanted.x + wanted.width, wanted.y + wanted.height];
  const tiles: { shot: Shot; at: Point }[] = [];
  for (let y = wanted.y; y < bottom; ) {
    let below = bottom;
    for (let x = wanted.x; x < right; ) {
      const { seen, origin } = await scrolling.evaluate((scrolling, corner) => scrolling.show(corner), { x, y });
      const beside = endOf(seen.x, seen.width, right);
      below = Math.min(below, endOf(seen.y, seen.height, bottom));
      if (beside <= x || below <= y || seen.x > x + 1 || seen.y > y + 1)
        throw new NotReady(`it does not fit in view, and does not scroll to its point ${x}, ${y}`);
      const part = { x, y, width: beside - x, height: below - y };
      const { shot, scale } = await shoot(part, moved(part, origin));
      tiles.push({ shot, at: { x: Math.floor(x * scale), y: Math.floor(y * scale) } });
      x = beside;
    }
    y = below;
  }
  return Shot.joined(tiles);
}
