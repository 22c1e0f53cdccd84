/** Pictures of one webview, from the system and not from the page's engine. */
import { inflateRawSync } from "node:zlib";
import { compose, onWhite } from "../../image/compose.ts";
import { atOrigin, moved, toDevice } from "../../image/geometry.ts";
import { Picture } from "../../image/picture.ts";
import { encodePng, type Pixels, wordsOf } from "../../image/png-codec.ts";
import type { ViewPicture } from "../../protocol/bridge.ts";
import type { Rect } from "../../protocol/shapes.ts";
import { type Documents, MAIN_FRAME } from "./documents.ts";

/** A page that keeps changing has no two pictures alike. */
const MAX_SHOTS = 4;

export interface Subject {
  shoot(): Promise<ViewPicture>;
  /** Where a webview that does not fill its window lies in it, in device pixels. */
  place(scale: number): Rect | undefined;
}

/** Runs in the page. The engine begins a frame only when the system has taken the one before. */
async function afterDrawing() {
  const clock = (window as { __electrobunDriver?: { frame(): Promise<void> } }).__electrobunDriver;
  for (let frames = 0; frames < 3; frames++) await clock?.frame();
  return { x: scrollX, y: scrollY, width: innerWidth, height: innerHeight, scale: devicePixelRatio };
}

async function pixelsOf(shot: ViewPicture): Promise<Pixels> {
  // A window's own webview draws no background on macOS.
  if ("png" in shot) return onWhite(await Picture.fromPng(Buffer.from(shot.png, "base64"), "The picture").pixels());
  const pixels = { ...shot, data: new Uint8Array(inflateRawSync(Buffer.from(shot.bgrx, "base64"))) } as Pixels;
  const words = wordsOf(pixels);
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as number;
    words[index] = 0xff000000 | ((word & 0xff) << 16) | (word & 0xff00) | ((word >>> 16) & 0xff);
  }
  return pixels;
}

export async function pictureOf(documents: Documents, subject: Subject, rect: Rect, from: "Page" | "Viewport") {
  const drawn = async () => {
    const args = [String(afterDrawing), "[]", "{ awaited: true, byValue: true }"];
    type Viewport = Awaited<ReturnType<typeof afterDrawing>>;
    return (await documents.call<{ value: Viewport }>(documents.inFrame(MAIN_FRAME), "call", args)).value;
  };
  let viewport = await drawn();
  let shot = await subject.shoot();
  // The screen follows the page with a delay that nothing announces.
  for (let count = 1, before = ""; "bgrx" in shot && shot.bgrx !== before && count < MAX_SHOTS; count++) {
    before = shot.bgrx;
    viewport = await drawn();
    shot = await subject.shoot();
  }
  const wanted = from === "Page" ? moved(rect, { x: -viewport.x, y: -viewport.y }) : rect;
  const overhang = [
    -wanted.x,
    -wanted.y,
    wanted.x + wanted.width - viewport.width,
    wanted.y + wanted.height - viewport.height,
  ];
  if (Math.max(...overhang) > 1)
    throw new Error("The bridge takes pictures of what is on the screen, and this reaches beyond the viewport.");
  const pixels = await pixelsOf(shot);
  const view = ("bgrx" in shot && subject.place(viewport.scale)) || atOrigin(pixels);
  // A zoomed page has fewer CSS pixels.
  const measured = view.width / viewport.width;
  const scale = Math.abs(measured - viewport.scale) < 0.02 ? viewport.scale : measured;
  const area = moved(toDevice(wanted, scale), view);
  return encodePng(compose(area, [{ pixels, frame: atOrigin(pixels), holes: [] }]));
}
