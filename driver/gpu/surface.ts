import { capture, type ScreenshotOptions } from "../capture/index.ts";
import { type SurfaceLayers, SurfaceTarget } from "../capture/surface-layers.ts";
import type { Context } from "../core/context.ts";
import type { WaitOptions } from "../core/life.ts";
import { BrowserWindow } from "../hooks/windows.ts";
import type { Layered } from "../pages/layers.ts";
import type { SurfaceState } from "../protocol/gpu.ts";
import { checkEach, milliseconds } from "../utils/checks.ts";
import { count, type Hands, SurfaceKeyboard, SurfaceMouse } from "./input.ts";

/** What the app draws on with WGPU: a `GpuWindow`, a `ui` window, a `WGPUView` or an `<electrobun-wgpu>` tag. */
export class Surface extends SurfaceTarget {
  /** "window" is the surface that fills a `GpuWindow` or a `ui` window. */
  readonly kind: "window" | "tag" | "view";
  readonly mouse: SurfaceMouse;
  readonly keyboard: SurfaceKeyboard;
  /** The window that it is in. */
  readonly browserWindow: BrowserWindow;
  readonly #app: Layered;
  readonly #context: Context;

  constructor(app: Layered, layers: SurfaceLayers, id: number, hands: Hands) {
    super(layers, id);
    this.#app = app;
    this.#context = layers.context;
    this.mouse = new SurfaceMouse(layers, id, hands);
    this.keyboard = new SurfaceKeyboard(layers, id, hands);
    const { windowId, hostId, above, autoResize } = layers.require(id);
    this.kind = hostId !== undefined ? "tag" : above === undefined && autoResize ? "window" : "view";
    this.browserWindow = new BrowserWindow(layers.context, windowId);
  }

  static appOf(surface: Surface): Layered {
    return surface.#app;
  }

  state(): Promise<SurfaceState> {
    return this.#context.read("Read the surface's state", () => {
      const { frame, hidden, transparent, passthrough, masks } = this.#layer();
      return structuredClone({ frame, hidden, transparent, passthrough, masks });
    });
  }

  /** A PNG of the part of the window that it takes up, with whatever lies over it. */
  screenshot(options?: ScreenshotOptions): Promise<Buffer> {
    const context = this.#context;
    return context.step("Take a screenshot", () =>
      capture(this.#app, this, { timeout: context.life.timeout, ...options }),
    );
  }

  /** How many frames the app has presented. */
  frames(): Promise<number> {
    return this.#context.hook("Count the surface's frames", () =>
      this.#context.ask("countFrames", this.#layer().id, 0),
    );
  }

  /** Waits until the app has presented this many more frames. Resolves to the number of all so far. */
  waitForFrames(frames = 1, options: WaitOptions = {}): Promise<number> {
    const { life, channel } = this.#context;
    return this.#context.hook(`Wait for ${frames} more of the surface's frames`, () => {
      checkEach("waitForFrames", { frames, ...options }, { frames: count, timeout: milliseconds });
      const failure = `The GPU surface ${this.id} did not present ${frames === 1 ? "another frame" : `${frames} more frames`}.`;
      return life.within(failure, channel.request("countFrames", this.#layer().id, frames), options);
    });
  }

  /**
   * Keeps the next frame as its picture. With `time`, first stops the main process's clock there, so that a scene that
   * moves by the clock draws the same frame in every run.
   */
  hold(options: { time?: number } = {}): Promise<void> {
    return this.#context.hook("Hold the surface still", () => {
      checkEach("hold", options, { time: ["a number of milliseconds", (time) => Number.isFinite(time)] });
      this.#layer().held = true;
      return this.#context.ask("holdSurface", this.#layer().id, options);
    });
  }

  /** Lets its picture follow the app again, and the clock run. */
  resume(): Promise<void> {
    return this.#context.hook("Let the surface go on", () => {
      this.#layer().held = false;
      return this.#context.ask("resumeSurface", this.id);
    });
  }

  #layer() {
    return SurfaceTarget.layersOf(this).require(this.id);
  }
}
