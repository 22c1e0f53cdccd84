/** Finding an app's GPU surfaces. */

import type { Locator } from "playwright-core";
import type { GpuTag } from "../capture/in-page.ts";
import { isLocator } from "../capture/options.ts";
import { type SurfaceLayer, SurfaceLayers } from "../capture/surface-layers.ts";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import { unlessGone, XConnection } from "../host/x11.ts";
import type { Layered } from "../pages/layers.ts";
import { quietly } from "../playwright/quietly.ts";
import { checkEach, milliseconds, textPattern } from "../utils/checks.ts";
import { listOf } from "../utils/errors.ts";
import { matches, show } from "../utils/matching.ts";
import { count, Hands } from "./input.ts";
import { Surface } from "./surface.ts";

export interface SurfaceQuery extends WaitOptions {
  /** Of its window. */
  title?: string | RegExp;
  id?: number;
}

export class Surfaces {
  readonly #layers: SurfaceLayers;
  readonly #hands = new Hands();
  readonly #surfaces = new WeakMap<SurfaceLayer, Surface>();

  constructor(
    private readonly context: Context,
    private readonly app: Layered,
  ) {
    this.#layers = new SurfaceLayers(context);
    context.channel.on({
      dawnOpened(path, error) {
        if (error) context.journal.notes.add(`Electrobun could not load ${path}, so it has no WGPU: ${error}`);
        else context.info.hasDawn = true;
      },
    });
    context.channel.answer({
      dawnLoaded: () => undefined,
      async pixelsOfXWindow(display, window) {
        const pixels = await (await XConnection.to(display)).pixelsOf(window).catch(unlessGone(undefined));
        return pixels && { width: pixels.width, height: pixels.height, rgba: pixels.data.toString("base64") };
      },
    });
  }

  all(): Promise<Surface[]> {
    return this.context.read("List the GPU surfaces", () => this.#layers.all().map((layer) => this.#surfaceOf(layer)));
  }

  find(target: Locator | SurfaceQuery, options: WaitOptions): Promise<Surface> {
    const { context } = this;
    return context.hook(`Wait for the GPU surface ${isLocator(target) ? `in ${target}` : show(target)}`, async () => {
      const { timeout, ...query } = { ...options, ...(!isLocator(target) && target) };
      checkEach<SurfaceQuery>("surface", isLocator(target) ? options : target, {
        title: textPattern,
        id: count,
        timeout: milliseconds,
      });
      await context.catchUp();
      const probe = async () => this.#match(isLocator(target) ? { id: await this.#idIn(target) } : query);
      // A tag announces nothing when it gets its view.
      return context.life.until(probe, { timeout, poll: isLocator(target) ? 100 : 0 });
    });
  }

  #match(query: SurfaceQuery): Surface {
    const open = this.#layers
      .all()
      .map((layer) => ({ layer, id: layer.id, title: this.context.scene.windows.get(layer.windowId)?.title }));
    const found = open.find((surface) => matches(surface, query));
    if (found) return this.#surfaceOf(found.layer);
    if (open.length === 0) return notYet("The app has no GPU surface.");
    const there = listOf(open.map(({ id, title }) => `${id} in "${title}"`));
    return notYet(`No GPU surface ${show(query)}. The app has: ${there}.`);
  }

  async #idIn(tag: Locator): Promise<number> {
    this.context.scene.webviewOf(tag.page());
    const read = () => tag.evaluateAll((all) => all.map((one) => [one.localName, (one as GpuTag).wgpuViewId] as const));
    const found = await quietly(tag.page(), read).catch((error) =>
      /context was destroyed/.test(error.message) ? [] : Promise.reject(error),
    );
    if (found.length > 1) throw new Error(`${tag} matches ${found.length} elements. Narrow it down to one tag.`);
    const [name, id] = found[0] ?? notYet(`${tag} matches nothing. Electrobun overwrites the id of a tag.`);
    if (name !== "electrobun-wgpu" && name !== "electrobun-ui")
      throw new Error(`${tag} is a <${name}>, not an <electrobun-wgpu> or <electrobun-ui>.`);
    return id ?? notYet(`${tag} has no GPU surface.`);
  }

  #surfaceOf(layer: SurfaceLayer): Surface {
    const surface = this.#surfaces.get(layer) ?? new Surface(this.app, this.#layers, layer.id, this.#hands);
    this.#surfaces.set(layer, surface);
    return surface;
  }
}
