/** A stock WebKit view has no screencast, without which Playwright cannot trace. This makes one from snapshots. */
import { setTimeout as delay } from "node:timers/promises";
import { encode } from "jpeg-js";
import type { Page } from "playwright-core";
import { onWhite } from "../image/compose.ts";
import { decodePng } from "../image/png-codec.ts";
import { openPng } from "../image/png-file.ts";
import { serverSide } from "./internals.ts";

/** A snapshot keeps the view's own thread busy, so it gets at least this long, and twice its time, to itself. */
const PAUSE_MS = 150;

/** A JPEG, the size in CSS pixels that it shows, and when it was drawn. */
export interface Frame {
  buffer: Buffer;
  viewportWidth: number;
  viewportHeight: number;
  frameSwapWallTime: number;
}

interface Client {
  onFrame(frame: Frame): void;
  dispose(): void;
}

interface Server {
  delegate: {
    _session: { send<Result>(method: string, params: object): Promise<Result> };
    startScreencast(options: { quality: number }): void;
    stopScreencast(): void;
  };
  screencast: {
    onScreencastFrame(frame: Frame): Promise<void>;
    addClient(client: Client): void;
    removeClient(client: Client): void;
  };
  isClosed(): boolean;
}

const serverOf = (page: Page) =>
  serverSide<Server>(page, "film a WebKit view", ({ delegate, screencast }) =>
    [delegate._session.send, screencast.onScreencastFrame, screencast.addClient].every(Boolean),
  );

export function supplyScreencast(page: Page): void {
  const server = serverOf(page);
  const { delegate, screencast } = server;
  let run = 0;
  let last = "";
  const shoot = async (quality: number) => {
    const size = { expression: "[innerWidth, innerHeight]", returnByValue: true };
    const { result } = await delegate._session.send<{ result: { value: [number, number] } }>("Runtime.evaluate", size);
    const [width, height] = result.value;
    const area = { x: 0, y: 0, width, height, coordinateSystem: "Viewport" };
    const { dataURL } = await delegate._session.send<{ dataURL: string }>("Page.snapshotRect", area);
    if (dataURL === last) return;
    last = dataURL;
    const frameSwapWallTime = Date.now();
    const png = openPng(Buffer.from(dataURL.slice(dataURL.indexOf(",") + 1), "base64"), "A frame");
    const buffer = encode(onWhite(await decodePng(png, "A frame")), quality).data;
    await screencast.onScreencastFrame({ buffer, viewportWidth: width, viewportHeight: height, frameSwapWallTime });
  };
  delegate.stopScreencast = () => void run++;
  delegate.startScreencast = async ({ quality }) => {
    last = "";
    for (const mine = ++run; mine === run && !server.isClosed(); ) {
      const began = performance.now();
      // A view that is between two documents has no picture.
      await shoot(quality).catch(() => {});
      await delay(Math.min(Math.max(PAUSE_MS, 2 * (performance.now() - began)), 10 * PAUSE_MS), undefined, {
        ref: false,
      });
    }
  };
}

/** Leaves `page.screencast` to the test. Returns the function that stops it. */
export function watchFrames(page: Page, onFrame: (frame: Frame) => void): () => void {
  const { screencast } = serverOf(page);
  const client = { onFrame, dispose() {} };
  screencast.addClient(client);
  return () => screencast.removeClient(client);
}

export const isWebKit = (page: Page) => page.context().browser()?.browserType().name() === "webkit";
