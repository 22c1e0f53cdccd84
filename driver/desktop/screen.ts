/** Pictures of windows, from the X server. */
import { setTimeout as delay } from "node:timers/promises";
import type { SceneWindow } from "../core/scene.ts";
import { Picture } from "../image/picture.ts";
import type { Seat } from "./seat.ts";

/** The screen follows a renderer by a frame or two, and nothing says when it has. */
const FRAMES_MS = 50;

export async function windowPicture(seat: Seat, window: () => SceneWindow): Promise<Picture> {
  await delay(FRAMES_MS);
  const pixels = await seat.until(async () => {
    const { id } = await seat.windowOf(window());
    return seat.x.pixelsOf(id);
  });
  return new Picture(pixels, async () => pixels);
}
