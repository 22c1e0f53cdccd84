/** Films each window of an app, with its tags. */
import { randomUUID } from "node:crypto";
import { copyFile, mkdir, rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { BrowserContextOptions, Page, Video } from "playwright-core";
import type { Context } from "../../core/context.ts";
import type { SceneWindow, ShownWebview } from "../../core/scene.ts";
import { quietly } from "../../playwright/quietly.ts";
import { type Frame, isWebKit, watchFrames } from "../../playwright/webkit-frames.ts";
import { SetupError } from "../../utils/errors.ts";
import { isDrawn } from "../layers.ts";
import { findFfmpeg, NO_FFMPEG } from "./ffmpeg.ts";
import { Film, type Layers, QUALITY } from "./film.ts";

const LAST_LOOK_MS = 1000;

export type VideoOptions = NonNullable<BrowserContextOptions["recordVideo"]> & { dir: string };

/** On a session of its own, so that a trace's screencast keeps its size and the test can start one too. */
async function watchChromium(page: Page, onFrame: (frame: Frame) => void): Promise<() => unknown> {
  const session = await page.context().newCDPSession(page);
  session.on("Page.screencastFrame", ({ data, metadata, sessionId }) => {
    quietly(session, () => session.send("Page.screencastFrameAck", { sessionId })).catch(() => {});
    const size = { viewportWidth: metadata.deviceWidth, viewportHeight: metadata.deviceHeight };
    onFrame({ buffer: Buffer.from(data, "base64"), ...size, frameSwapWallTime: Date.now() });
  });
  await session.send("Page.startScreencast", { format: "jpeg", quality: QUALITY });
  return () => quietly(session, () => session.detach()).catch(() => {});
}

export class Recorder {
  readonly #reels = new Map<
    SceneWindow,
    { film: Film; file: string; over: Promise<void>; end(): void; saved?: Promise<void> }
  >();
  readonly #pictures = new Map<Page, Frame>();
  readonly #stops: (() => unknown)[] = [];
  readonly #ffmpeg = findFfmpeg();
  #stopped = false;

  constructor(
    private readonly app: Context,
    private readonly options: VideoOptions,
  ) {
    if (!this.#ffmpeg) throw new SetupError(NO_FFMPEG);
    if (options.fps !== undefined && !(options.fps > 0))
      throw new SetupError(`A video's "fps" must be above 0, not ${options.fps}.`);
    const { events, channel, scene } = app;
    const watch = (page: Page) => this.#watch(scene.webviewOf(page));
    const moved = () => {
      for (const window of scene.windows.values()) this.#take(window);
    };
    events.on("window", watch);
    events.on("webview", watch);
    this.#stops.push(
      () => events.off("window", watch),
      () => events.off("webview", watch),
      channel.on({ webviewCommand: moved }),
    );
    for (const webview of scene.shown()) this.#watch(webview);
  }

  /** A screencast lags, so this is how what a test did last gets into the film. */
  async lastLook(): Promise<void> {
    const look = async ([page, frame]: [Page, Frame]) => {
      const options = { type: "jpeg", quality: QUALITY, caret: "initial", timeout: LAST_LOOK_MS } as const;
      const [[viewportWidth, viewportHeight], buffer] = await quietly(page, async () => {
        const buffer = await page.screenshot(options);
        return [await page.evaluate(() => [innerWidth, innerHeight] as const), buffer] as const;
      });
      this.#show(this.app.scene.webviewOf(page), { ...frame, buffer, viewportWidth, viewportHeight });
    };
    await Promise.allSettled([...this.#pictures].map(look));
  }

  stop(): void {
    this.#stopped = true;
    for (const stop of this.#stops.splice(0)) stop();
    for (const { end } of this.#reels.values()) end();
  }

  /** Stops, and returns the file of each window that has drawn something, the oldest first. */
  async save(): Promise<string[]> {
    this.stop();
    const windows = [...this.#reels].filter(([, { film }]) => !film.isEmpty).map(([window]) => window);
    const files: string[] = [];
    for (const window of windows.sort((a, b) => a.openedAt - b.openedAt)) files.push(await this.#saved(window));
    return files;
  }

  async #saved(window: SceneWindow): Promise<string> {
    const reel = this.#reelOf(window);
    reel.saved ??= reel.over.then(() => reel.film.save(reel.file));
    await reel.saved;
    return reel.file;
  }

  #reelOf(window: SceneWindow) {
    let reel = this.#reels.get(window);
    if (reel) return reel;
    const { electrobunVersion } = this.app.info;
    const film = new Film({ ...this.options, ffmpeg: this.#ffmpeg as string, electrobunVersion });
    let end = () => {};
    const over = new Promise<void>((resolve) => (end = resolve)).then(() => film.end());
    reel = { film, file: resolve(this.options.dir, `${randomUUID()}.webm`), over, end };
    this.#reels.set(window, reel);
    return reel;
  }

  #watch(webview: ShownWebview): void {
    const { scene } = this.app;
    const { page } = webview.shown;
    const window = scene.windows.get(webview.windowId);
    if (!window || this.#stopped) return;
    const { file, end } = this.#reelOf(window);
    const video: Video = {
      path: async () => file,
      saveAs: async (path) => {
        await mkdir(dirname(path), { recursive: true });
        await copyFile(await this.#saved(window), path);
      },
      delete: async () => rm(await this.#saved(window), { force: true }),
    };
    page.video = () => video;
    page.once("close", () => {
      this.#pictures.delete(page);
      if (webview.id === window.mainId) end();
    });
    const start = async () => {
      const onFrame = (frame: Frame) => this.#show(webview, frame);
      const stop = await (isWebKit(page) ? watchFrames : watchChromium)(page, onFrame);
      if (this.#stopped) stop();
      else this.#stops.push(stop);
      if (this.options.showActions) await page.screencast.showActions(this.options.showActions);
    };
    // A page that closes at once cannot be filmed.
    quietly(page, start).catch(() => {});
  }

  #show({ shown, windowId }: ShownWebview, frame: Frame): void {
    const window = this.app.scene.windows.get(windowId);
    if (this.#stopped || !window) return;
    this.#pictures.set(shown.page, frame);
    this.#take(window);
  }

  #take(window: SceneWindow): void {
    const layers = [...window.webviews].flatMap(({ shown, ...webview }) => {
      const picture = shown && this.#pictures.get(shown.page);
      return picture ? { ...webview, ...shown, picture } : [];
    });
    const own = layers.find(({ id }) => id === window.mainId);
    if (own)
      this.#reelOf(window).film.add([own, ...layers.filter((layer) => layer !== own && isDrawn(layer))] as Layers);
  }
}
