import { isDeepStrictEqual } from "node:util";
import { compose, fill, type Place } from "../image/compose.ts";
import { atOrigin, contains, moved } from "../image/geometry.ts";
import { Picture } from "../image/picture.ts";
import type { Point, Rect } from "../protocol/shapes.ts";

export interface Part extends Place {
  picture: Picture;
  /** The webview, in the words of a message. */
  name: string;
}

/** One look at a target: its picture, and which webview drew each pixel. */
export class Shot {
  readonly picture: Picture;

  /** `area` is the part of the window to show, and `covers` are painted over in `colour`. */
  constructor(
    private readonly area: Rect,
    private readonly parts: Part[],
    covers: Rect[],
    colour: number,
  ) {
    const [only] = parts;
    const isAlone = only && parts.length === 1 && only.holes.length + covers.length === 0;
    if (isAlone && isDeepStrictEqual([only.frame, atOrigin(only.picture)], [area, atOrigin(area)])) {
      this.picture = only.picture;
      return;
    }
    this.picture = new Picture(area, async () => {
      const sheets = await Promise.all(parts.map(async (part) => ({ ...part, pixels: await part.picture.pixels() })));
      const pixels = compose(area, sheets);
      for (const cover of covers) fill(pixels, moved(cover, { x: -area.x, y: -area.y }), colour);
      return pixels;
    });
  }

  /** One shot of several that were taken side by side. Each `at` is in device pixels, from any origin. */
  static joined(tiles: { shot: Shot; at: Point }[]): Shot {
    const parts = tiles.map(({ shot, at }) => ({
      picture: shot.picture,
      frame: { ...shot.area, ...at },
      holes: [],
      name: shot.webviewAt(0, 0) ?? "",
    }));
    const [first, last] = [parts[0], parts.at(-1)].map((part) => (part as Part).frame) as [Rect, Rect];
    const size = { width: last.x + last.width - first.x, height: last.y + last.height - first.y };
    return new Shot({ ...first, ...size }, parts, [], 0);
  }

  /** The topmost webview at a pixel of the picture. */
  webviewAt(x: number, y: number): string | undefined {
    const has = (rect: Rect) => contains(rect, x + this.area.x, y + this.area.y);
    return this.parts.findLast(({ frame, holes }) => has(frame) && !holes.some(has))?.name;
  }
}
