/** The GPU surfaces of an app as its native library has them, and their pictures. */
import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { type Scene, sceneOf, type Webview } from "../core/scene.ts";
import { atOrigin, contains, moved, type Size } from "../image/geometry.ts";
import type { Picture } from "../image/picture.ts";
import type { SurfaceImage, SurfaceSpec } from "../protocol/gpu.ts";
import type { Point } from "../protocol/shapes.ts";
import { NotReady } from "./not-ready.ts";
import { surfacePicture } from "./surface-picture.ts";

export interface SurfaceLayer extends SurfaceSpec {
  /** The id of the newest webview that its window had before it. The surface of a `GpuWindow` has none. */
  above?: number;
  image?: SurfaceImage;
}

const byScene = new WeakMap<Scene, SurfaceLayers>();

/** The surfaces of the app that `page` is in. */
export function surfaceLayersOf(page: Page): SurfaceLayers | undefined {
  const scene = sceneOf(page);
  return scene && byScene.get(scene);
}

export class SurfaceLayers {
  readonly #layers = new Map<number, SurfaceLayer>();
  readonly #sizes = new Map<number, Size>();
  /** On Linux a surface is a bare X window with no alpha, and `transparent` does nothing to it. */
  readonly #isBare: boolean;

  constructor(readonly context: Context) {
    const { channel, scene, journal, info } = context;
    byScene.set(scene, this);
    this.#isBare = info.runtime === "native" && process.platform === "linux";
    channel.on({
      // An app that has started again numbers its objects anew.
      installed: () => {
        this.#layers.clear();
        this.#sizes.clear();
      },
      surfaceCreated: (spec) => {
        const above = [...(scene.windows.get(spec.windowId)?.webviews ?? [])].at(-1)?.id;
        this.#layers.set(spec.id, { ...spec, above });
        journal.add("window", `Window ${spec.windowId}: GPU surface ${spec.id} added`);
      },
      surfaceChanged: (id, change) => void Object.assign(this.#layers.get(id) ?? {}, change),
      surfaceRemoved: (id) => void this.#layers.delete(id),
      windowEvent: (id, event, [, , width = 0, height = 0]) => {
        if (event !== "resize") return;
        this.#sizes.set(id, { width, height });
        for (const layer of this.inWindow(id)) if (layer.autoResize) layer.frame = atOrigin({ width, height });
      },
    });
  }

  /** Oldest first. */
  all(): SurfaceLayer[] {
    return [...this.#layers.values()].filter(({ windowId }) => this.context.scene.windows.has(windowId));
  }

  inWindow(id: number): SurfaceLayer[] {
    return this.all().filter(({ windowId }) => windowId === id);
  }

  require(id: number): SurfaceLayer {
    const layer = this.all().find((layer) => layer.id === id);
    if (!layer) throw new Error(`The GPU surface is gone. ${this.context.life.endReason ?? ""}`.trim());
    return layer;
  }

  windowSize(id: number): Size {
    return this.#sizes.get(id) ?? this.context.scene.windows.get(id)?.frame ?? { width: 0, height: 0 };
  }

  /** Any page of a window. */
  pageIn(id: number): Page | undefined {
    return [...(this.context.scene.windows.get(id)?.webviews ?? [])].find(({ shown }) => shown)?.shown?.page;
  }

  /** The surface that takes a click at this point of a webview. */
  over({ id, windowId, frame, autoResize }: Webview, point: Point): SurfaceLayer | undefined {
    const [x, y] = autoResize ? [point.x, point.y] : [point.x + frame.x, point.y + frame.y];
    return this.inWindow(windowId).findLast(
      (layer) =>
        (layer.above ?? 0) >= id &&
        !layer.hidden &&
        !layer.passthrough &&
        contains(layer.frame, x, y) &&
        !layer.masks.some((mask) => contains(moved(mask, layer.frame), x, y)),
    );
  }

  isDrawn({ hidden, transparent, frame }: SurfaceLayer): boolean {
    return !hidden && (this.#isBare || !transparent) && frame.width >= 1 && frame.height >= 1;
  }

  /** What a surface shows, stretched to `size`. If `patient`, not before it has drawn. */
  async picture(layer: SurfaceLayer, size: Size, patient: boolean): Promise<Picture> {
    const { context } = this;
    const name = `the GPU surface ${layer.id}`;
    if (context.stopped && !layer.image && patient)
      throw new NotReady(`the app waits in a dialog, and ${name} with it`);
    const view = context.stopped ? "unchanged" : await this.#view(layer, patient);
    if (typeof view === "object" && "awaited" in view) throw new NotReady(`${name} ${view.awaited}`);
    if (typeof view === "object") layer.image = view;
    const { image } = layer;
    const seeThrough = context.scene.windows.get(layer.windowId)?.transparent ? "premultiplied" : "opaque";
    const own = image && image.alpha !== "opaque" ? image.alpha : seeThrough;
    return surfacePicture(image, size, this.#isBare ? "opaque" : own);
  }

  async #view({ id, image }: SurfaceLayer, patient: boolean) {
    const { channel, life } = this.context;
    const asked = channel.request("viewSurface", id, image?.stamp, patient);
    // The picture's own timeout holds.
    return life.within("No picture.", asked, { timeout: 0 }).catch((error) => {
      throw life.ended || this.#layers.has(id) ? error : new NotReady(`the GPU surface ${id} is gone`);
    });
  }
}

/** A surface as something to take a picture of. */
export class SurfaceTarget {
  readonly #layers: SurfaceLayers;

  constructor(
    layers: SurfaceLayers,
    /** Electrobun's id of the `WGPUView`. */
    readonly id: number,
  ) {
    this.#layers = layers;
  }

  static layersOf(target: SurfaceTarget): SurfaceLayers {
    return target.#layers;
  }

  toString(): string {
    return `the GPU surface ${this.id}`;
  }
}
