/** The screen that the windows would be on, for an app that reads its pixels. */
import { capture } from "../../capture/index.ts";
import type { Context } from "../../core/context.ts";
import { Picture } from "../../image/picture.ts";
import { layersOf } from "../../pages/tags.ts";
import type { Rect } from "../../protocol/shapes.ts";
import { aside } from "../../utils/steps.ts";

const OPAQUE_BLACK = Buffer.from([0, 0, 0, 255]);

/** RGBA of `region`, with `windows` drawn over a black desktop, bottom first. */
export async function captureRegion(
  context: Context,
  windows: { id: number; frame: Rect }[],
  region: Rect,
): Promise<Buffer> {
  const { info, scene, life } = context;
  const pixels = Buffer.alloc(region.width * region.height * 4, OPAQUE_BLACK);
  const app = { info, layers: layersOf.bind(undefined, context) };
  for (const { id, frame } of windows) {
    const [left, top] = [Math.max(frame.x, region.x), Math.max(frame.y, region.y)];
    const right = Math.min(frame.x + frame.width, region.x + region.width);
    const bottom = Math.min(frame.y + frame.height, region.y + region.height);
    const page = scene.windows.get(id)?.page;
    if (!page || left >= right || top >= bottom) continue;
    const png = await aside(() => capture(app, page, { steady: false, timeout: life.timeout }));
    const { data, width } = await Picture.fromPng(png, "A window's picture").pixels();
    const scale = width / frame.width;
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) {
        const from = (Math.floor((y - frame.y) * scale) * width + Math.floor((x - frame.x) * scale)) * 4;
        const to = ((y - region.y) * region.width + x - region.x) * 4;
        const cover = (data[from + 3] ?? 0) / 255;
        for (let at = 0; at < 3; at++)
          pixels[to + at] = Math.round((data[from + at] ?? 0) * cover + (pixels[to + at] ?? 0) * (1 - cover));
      }
  }
  return pixels;
}
