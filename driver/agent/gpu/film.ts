/** The frames of one view: how many there have been, and which of them its picture shows. */
import type { SurfaceView } from "../../protocol/gpu.ts";
import { realNow } from "./clock.ts";
import type { RawImage, Swapchain } from "./swapchain.ts";

/** A scene that has presented nothing for this long is taken to be at rest. */
const REST_MS = 250;
/** How long a new view is given to get its WebGPU surface before it is pictured without one. */
const START_MS = 2000;

export class Film {
  frames = 0;
  /** Whether the app has made a WebGPU surface for the view. */
  hasSurface = false;
  /** Set if native code may be drawing on the view. */
  readScreen: (() => RawImage | undefined) | undefined;
  /** The number of the last frame that gets into the picture. */
  #last: number;
  /** Before this frame there is no picture. */
  #first: number;
  /** Where the picture is: on the GPU, or here once its swapchain has gone. */
  #kept: Swapchain | RawImage | Error | undefined;
  #stamp = 0;
  #presentedAt = realNow();
  #isOver = false;
  readonly #waiting = new Set<() => void>();

  constructor(holdAtFrame: number | undefined) {
    this.#last = holdAtFrame ?? Infinity;
    this.#first = holdAtFrame ?? 1;
  }

  get isHeld(): boolean {
    return this.#last !== Infinity;
  }

  /** `from` is missing if the system does not let the frame be copied. `show` may have to wait for the GPU. */
  present<T>(from: Swapchain | undefined, show: () => T): T {
    if (++this.frames <= this.#last) {
      from?.keep();
      this.#kept = from;
      this.#stamp++;
    }
    const result = show();
    this.#presentedAt = realNow();
    this.#wake();
    return result;
  }

  /** A window goes on showing its last frame while the app configures the surface anew. */
  forget(swapchain: Swapchain): void {
    if (this.#kept !== swapchain) return;
    try {
      this.#kept = swapchain.read();
    } catch (error) {
      this.#kept = error as Error;
    }
  }

  end(): void {
    this.#isOver = true;
    this.#wake();
  }

  /** Lets the next frame into the picture, and no later one. */
  async hold(): Promise<void> {
    this.#first = Math.min(this.#first, this.frames + 1);
    this.#last = this.frames + 1;
    if (this.#isOnScreenOnly) this.#kept = this.readScreen?.();
    else await this.#nextFrame(REST_MS);
  }

  /** For a held picture to show what a person has just done. */
  follow(): void {
    if (this.isHeld) this.#last = Math.max(this.#last, this.frames + 1);
  }

  resume(): void {
    [this.#first, this.#last] = [1, Infinity];
  }

  async count(more: number): Promise<number> {
    if (this.readScreen && !this.hasSurface)
      throw new Error("Native code draws this surface, so its frames cannot be counted.");
    for (const goal = this.frames + more; this.frames < goal; await this.#nextFrame()) {
      if (this.#isOver) throw new Error("The surface is gone.");
    }
    return this.frames;
  }

  async view(known: number | undefined, patient: boolean): Promise<SurfaceView> {
    const quiet = realNow() - this.#presentedAt;
    // Otherwise two looks at one frame of a slow scene would pass for a scene at rest.
    if (patient && known === this.#stamp && this.frames < this.#last && quiet < REST_MS)
      await this.#nextFrame(REST_MS - quiet);
    if (this.#isOnScreenOnly) {
      const image = (this.isHeld && (this.#kept as RawImage)) || this.readScreen?.();
      return image ? this.#pack(image, ++this.#stamp) : { awaited: "is not wholly on the screen" };
    }
    if (patient && this.frames < this.#first && (this.hasSurface || quiet < START_MS)) {
      const held = `has drawn ${this.frames} of the ${this.#first} frames of holdAtFrame`;
      return { awaited: this.#first > 1 ? held : "has presented no frame" };
    }
    if (this.frames === 0) return "blank";
    if (known === this.#stamp) return "unchanged";
    const kept = this.#kept ?? new Error("This system does not let the frames of a surface be copied.");
    if (kept instanceof Error) throw kept;
    return this.#pack("bytes" in kept ? kept : kept.read(), this.#stamp);
  }

  get #isOnScreenOnly(): boolean {
    return this.readScreen !== undefined && !this.hasSurface;
  }

  #pack({ bytes, ...image }: RawImage, stamp: number): SurfaceView {
    const deflated = Bun.deflateSync(bytes as Uint8Array<ArrayBuffer>, { level: 1 });
    return { ...image, stamp, data: Buffer.from(deflated).toString("base64") };
  }

  /** The limit is a timer of the app's own thread, so a draw loop that is slow but due runs before it. */
  #nextFrame(limit?: number): Promise<void> {
    return new Promise((resolve) => {
      const done = () => {
        clearTimeout(timer);
        this.#waiting.delete(done);
        resolve();
      };
      const timer = limit === undefined ? undefined : setTimeout(done, limit);
      this.#waiting.add(done);
    });
  }

  #wake(): void {
    for (const done of [...this.#waiting]) done();
  }
}
