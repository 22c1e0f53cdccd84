/** Pictures of one webview, from the system and not from the page's engine. */
import { inflateRawSync } from "node:zlib";
import { unlessGone, XConnection } from "../../host/x11.ts";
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
  if ("xWindow" in shot) {
    const x = await XConnection.to(shot.display);
    await x.keepWhole(shot.xWindow);
    const pixels = await x.pixelsOf(shot.xWindow).catch(unlessGone(undefined));
    if (pixels) return pixels;
    throw new Error("The window is hidden or minimised, so the X server has no picture of it.");
  }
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
  const shot = await subject.shoot();
  const isOfWindow = !("png" in shot);
  let pixels = await pixelsOf(shot);
  // The screen follows the page with a delay that nothing announces.
  for (let count = 1; isOfWindow && count < MAX_SHOTS; count++) {
    const before = pixels;
    viewport = await drawn();
    pixels = await pixelsOf(await subject.shoot());
    if (Buffer.compare(before.data, pixels.data) === 0) break;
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
  const view = (isOfWindow && subject.place(viewport.scale)) || atOrigin(pixels);
  // A zoomed page has fewer CSS pixels.
  const measured = view.width / viewport.width;
  const scale = Math.abs(measured - viewport.scale) < 0.02 ? viewport.scale : measured;
  const area = moved(toDevice(wanted, scale), view);
  return encodePng(compose(area, [{ pixels, frame: atOrigin(pixels), holes: [] }]));
}
