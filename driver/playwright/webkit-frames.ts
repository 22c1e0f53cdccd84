/** A stock WebKit view has no screencast, without which Playwright cannot trace. This makes one from snapshots. */
import { setTimeout as delay } from "node:timers/promises";
import { encode } from "jpeg-js";
import type { Page } from "playwright-core";
import { onWhite } from "../image/compose.ts";
import { decodePng } from "../image/png-codec.ts";
import { openPng } from "../image/png-file.ts";
import { core, serverSide } from "./contract.ts";
import { sessionOf } from "./webkit-session.ts";

/** A snapshot keeps the view's own thread busy, so it gets at least this long, and twice its time, to itself. */
const PAUSE_MS = 150;

/** A JPEG, the size in CSS pixels that it shows, and when it was drawn. */
export interface Frame {
  buffer: Buffer;
  viewportWidth: number;
  viewportHeight: number;
  frameSwapWallTime: number;
}

interface Server {
  delegate: { startScreencast(options: { quality: number }): void; stopScreencast(): void };
  screencast: { onScreencastFrame(frame: Frame): Promise<void> };
}

/** Gives `onFrame` each new picture of the view. Returns the function that stops it. */
export function watchFrames(page: Page, onFrame: (frame: Frame) => unknown, quality = 90): () => void {
  const session = sessionOf(page);
  let [last, stopped] = ["", false];
  const shoot = async () => {
    const size = { expression: "[innerWidth, innerHeight]", returnByValue: true };
    const { result } = await session.call<{ result: { value: [number, number] } }>("Runtime.evaluate", size);
    const [width, height] = result.value;
    const area = { x: 0, y: 0, width, height, coordinateSystem: "Viewport" };
    const { dataURL } = await session.call<{ dataURL: string }>("Page.snapshotRect", area);
    if (dataURL === last) return;
    last = dataURL;
    const frameSwapWallTime = Date.now();
    const png = openPng(Buffer.from(dataURL.slice(dataURL.indexOf(",") + 1), "base64"), "A frame");
    const buffer = encode(onWhite(await decodePng(png, "A frame")), quality).data;
    if (!stopped) await onFrame({ buffer, viewportWidth: width, viewportHeight: height, frameSwapWallTime });
  };
  const film = async () => {
    while (!stopped && !page.isClosed()) {
      const began = performance.now();
      // A view that is between two documents has no picture.
      await shoot().catch(() => {});
      const pause = Math.min(Math.max(PAUSE_MS, 2 * (performance.now() - began)), 10 * PAUSE_MS);
      await delay(pause, undefined, { ref: false });
    }
  };
  void film();
  return () => (stopped = true);
}

/** `watch` is where the frames come from. */
export function supplyScreencast(page: Page, watch = watchFrames): void {
  if (!core.holds("film")) return;
  const { delegate, screencast } = serverSide<Server>(page);
  delegate.stopScreencast = () => {};
  delegate.startScreencast = ({ quality }) => {
    delegate.stopScreencast = watch(page, (frame) => screencast.onScreencastFrame(frame), quality);
  };
}

export const isWebKit = (page: Page) => page.context().browser()?.browserType().name() === "webkit";
