import { setTimeout as delay } from "node:timers/promises";
import type { Frame, JSHandle, Locator, Page } from "playwright-core";
import { sceneOf } from "../core/scene.ts";
import {
  atOrigin,
  describeRect,
  describeSize,
  intersect,
  isEmpty,
  moved,
  type Size,
  toDevice,
} from "../image/geometry.ts";
import { isDrawn, type Layered } from "../pages/layers.ts";
import type { Layer } from "../pages/tags.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Rect } from "../protocol/shapes.ts";
import { bringIntoView, holdStill, type PageState, release } from "./in-page.ts";
import { NotReady } from "./not-ready.ts";
import { isLocator, maskPixel, pageOf, type ScreenshotOptions, type Target } from "./options.ts";
import { inParts } from "./parts.ts";
import { beginScrolling, type Scrolling } from "./scrolling.ts";
import { Shot } from "./shot.ts";
import { type SurfaceLayers, SurfaceTarget, surfaceLayersOf } from "./surface-layers.ts";
import { type Layout, laggingTag, layOut, type View } from "./views.ts";
import { quickPng, webviewPicture } from "./webview-picture.ts";

/** How long a GPU tag that keeps moving, or has no surface, is given. */
const SETTLE_MS = 2000;
/** A page does not announce that what has been scrolled to is ready. */
const PAUSE_MS = 50;

interface Arranged {
  transparent: boolean;
  layout: Layout;
  /** Whether the window looked different before. */
  disturbed: boolean;
}

/** Takes shots of one target, and holds its window still from the first shot until `close`. */
export class Camera {
  /** What to blame if the shot under way never ends. */
  awaited = "";
  /** The target's page, unless it is a GPU surface. */
  readonly #page: Page | undefined;
  readonly #gpu: SurfaceLayers | undefined;
  readonly #windowId: number;
  readonly #held = new Set<Frame>();
  readonly #started = performance.now();
  #closed = false;
  #scrolling: JSHandle<Scrolling | undefined> | undefined;

  constructor(
    private readonly app: Layered,
    private readonly target: Target,
    private readonly options: ScreenshotOptions,
  ) {
    if (options.fullPage && (target instanceof SurfaceTarget || isLocator(target)))
      throw new Error('"fullPage" is for a page. An element is always taken whole.');
    if (target instanceof SurfaceTarget) {
      this.#gpu = SurfaceTarget.layersOf(target);
      this.#windowId = this.#gpu.require(target.id).windowId;
    } else {
      this.#page = pageOf(target);
      this.#gpu = surfaceLayersOf(this.#page);
      this.#windowId = sceneOf(this.#page)?.webviewOf(this.#page).windowId ?? 0;
    }
  }

  get isTargetClosed(): boolean {
    return this.#page?.isClosed() ?? !this.#gpu?.all().some(({ id }) => id === (this.target as SurfaceTarget).id);
  }

  shoot(): Promise<Shot> {
    const page = this.#page ?? this.#gpu?.pageIn(this.#windowId);
    return page ? quietly(page, () => this.#shoot(page)) : this.#shoot();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#stopScrolling();
    await Promise.allSettled([...this.#held].map((frame) => quietly(frame, () => frame.evaluate(release))));
  }

  /** `page` is any page of the window, if it has one. */
  async #shoot(page?: Page): Promise<Shot> {
    // A picture takes the browser two frames, and mostly the window needs no arranging, so the two go side by side.
    const early = this.#page && quickPng(this.#page);
    early?.catch(() => {});
    const { target, options } = this;
    const arranged = await this.#arrange(page);
    const element = isLocator(target) ? target : options.fullPage && this.#page?.locator("html").first();
    try {
      this.#scrolling = element ? await element.evaluateHandle(beginScrolling, element !== target) : undefined;
      const { reach, isCut } = (await this.#scrolling?.evaluate((s) => s && { reach: s.reach, isCut: s.isCut })) ?? {};
      const wanted = reach && intersect(options.clip ?? reach, reach);
      if (isCut && !options.clip) this.#noteCut(element);
      if (!wanted || isEmpty(wanted)) return (await this.#take(arranged, options.clip, early)).shot;
      return await inParts(this.#scrolling as JSHandle<Scrolling>, wanted, async (part, inPage) =>
        this.#take(await this.#arrangeInPlace(page), element === target ? part : inPage),
      );
    } finally {
      await this.#stopScrolling();
    }
  }

  async #stopScrolling(): Promise<void> {
    const scrolling = this.#scrolling;
    this.#scrolling = undefined;
    const end = (handle: JSHandle<Scrolling | undefined>) =>
      handle.evaluate((scrolling) => scrolling?.end()).then(() => handle.dispose());
    if (scrolling) await quietly(scrolling, () => end(scrolling)).catch(() => {});
  }

  /** Scrolling starts lazy images loading and tags moving. To begin again at the top would only start them again. */
  async #arrangeInPlace(page?: Page): Promise<Arranged> {
    for (; ; await delay(PAUSE_MS)) {
      try {
        return await this.#arrange(page, false);
      } catch (error) {
        if (!(error instanceof NotReady) || this.#closed) throw error;
        this.awaited = error.message;
      }
    }
  }

  async #take({ transparent, layout, disturbed }: Arranged, clip?: Rect, early?: Promise<Buffer>) {
    const { area, scale } = await this.#area(layout, clip);
    const pictureOf = ({ layer, surface, frame, scale }: View) => {
      if (surface) {
        this.awaited = "the app's main process, which has the GPU surface, does not answer";
        return (this.#gpu as SurfaceLayers).picture(surface, frame, this.options.steady !== false);
      }
      const begun = layer.page === this.#page && !disturbed ? early : undefined;
      return webviewPicture(layer, { scale, keepAlpha: transparent, begun });
    };
    const { mask = [] } = this.options;
    const isMasked = (view: View) => mask.some((one) => one instanceof SurfaceTarget && isViewOf(one, view));
    const needed = layout.views.filter((view) => !isEmpty(intersect(view.frame, area)) && !isMasked(view));
    const [parts, covers] = await Promise.all([
      Promise.all(needed.map(async (view) => ({ ...view, picture: await pictureOf(view) }))),
      Promise.all(mask.map((one) => covered(one, layout.views))),
    ]);
    // The screen does not show the frame at which a surface is held.
    const desktop = needed.some(({ surface }) => surface?.held) ? undefined : this.#gpu?.context.desktop;
    const picture = await desktop?.pictureOf(this.#windowId);
    const shown = picture
      ? [{ picture, frame: atOrigin(picture), holes: [], name: "the window on the screen" }]
      : parts;
    return { shot: new Shot(area, shown, covers.flat(), maskPixel(this.options)), scale };
  }

  async #arrange(page?: Page, reveal = true): Promise<Arranged> {
    const states = new Map<Page, PageState>();
    const hold = async (page?: Page) => page && !states.has(page) && states.set(page, await this.#hold(page));
    const [first] = await Promise.all([this.#layers(page), hold(page)]);
    await Promise.all(this.#drawn(first.layers).map((layer) => hold(layer.page)));
    const scrolled = reveal && (await this.#reveal(first.layers));
    const disturbed = scrolled || [...states.values()].some(({ changed }) => changed);
    // Ending an animation and scrolling both move tags.
    const { transparent, layers } = disturbed && first.layers.length > 1 ? await this.#layers(page) : first;
    const surfaces = await this.#surfaces(states, scrolled);
    const size = this.#isGpuWindow() ? this.#gpu?.windowSize(this.#windowId) : undefined;
    if (!page && !size) throw new NotReady("the window has no page yet");
    const layout = layOut({ webviews: this.#drawn(layers), states, surfaces, size }, this.app.info.electrobunVersion);
    const late = this.options.steady !== false && layout.views.find(({ state }) => state?.loading);
    if (late) throw new NotReady(`${late.state?.loading} is still loading in ${late.name}`);
    return { transparent, layout, disturbed };
  }

  async #layers(page?: Page): ReturnType<Layered["layers"]> {
    if (!page) return { transparent: false, layers: [] };
    this.awaited = "a webview of the window has not loaded or does not answer";
    const result = await this.app.layers(page);
    this.awaited = "the window does not draw. Its page may be busy, or the window hidden or minimised";
    return result;
  }

  #drawn(layers: Layer[]): Layer[] {
    return layers.filter((layer, index) => (index === 0 && !this.#isGpuWindow()) || isDrawn(layer));
  }

  #isGpuWindow(): boolean {
    return this.#gpu?.inWindow(this.#windowId).some(({ above }) => above === undefined) ?? false;
  }

  /** Those that are drawn. */
  async #surfaces(states: Map<Page, PageState>, scrolled: boolean) {
    const gpu = this.#gpu;
    const hasTags = [...states.values()].some(({ gpuTags }) => gpuTags.length > 0);
    if (!gpu?.context.info.hasAgent || (!hasTags && gpu.inWindow(this.#windowId).length === 0)) return [];
    await gpu.context.catchUp();
    const surfaces = gpu.inWindow(this.#windowId);
    const lag = hasTags && (scrolled ? "the page has only just scrolled" : laggingTag(states.values(), surfaces));
    const isPatient = this.options.steady !== false && performance.now() - this.#started < SETTLE_MS;
    if (lag && isPatient && !gpu.context.stopped) throw new NotReady(lag);
    const views = [...(gpu.context.scene.windows.get(this.#windowId)?.webviews ?? [])];
    if (isPatient && views.some(({ shown }) => !shown)) throw new NotReady("a webview of the window has no page");
    return surfaces.filter((surface) => gpu.isDrawn(surface));
  }

  async #hold(page: Page): Promise<PageState> {
    const what = { animations: this.options.animations !== "allow", caret: this.options.caret !== "initial" };
    const hold = async (frame: Frame) => {
      const state = await frame.evaluate(holdStill, what);
      if (state.held) this.#held.add(frame);
      // A page that was too busy to answer before the timeout must not stay frozen afterwards.
      if (this.#closed) await this.close();
      return state;
    };
    // A lazy iframe has no document to run in until it is scrolled to.
    const iframes = page.frames().filter((frame) => frame.parentFrame() && frame.url());
    const all = await Promise.all([hold(page.mainFrame()), ...iframes.map(hold)]);
    return {
      ...all[0],
      loading: all.find(({ loading }) => loading)?.loading,
      changed: all.some(({ changed }) => changed),
    };
  }

  /** Scrolls to the target, to the tag that it is in, and to the tags that that one is in. */
  async #reveal(layers: Layer[]): Promise<boolean> {
    const { target } = this;
    if (isLocator(target) && !(await target.isVisible())) throw new NotReady(`${target} matches no visible element`);
    let scrolled = isLocator(target) && (await target.evaluate(bringIntoView));
    let inner: { id: number; hostId?: number } | undefined =
      target instanceof SurfaceTarget ? this.#gpu?.require(target.id) : layers.find(({ page }) => page === this.#page);
    for (let kind = this.#page ? "webview" : "wgpu"; inner; kind = "webview") {
      const host = layers.find(({ id }) => id === inner?.hostId);
      const [tag] = (await host?.page.locator(`#electrobun-${kind}-${inner.id}`).all()) ?? [];
      if (await tag?.evaluate(bringIntoView)) scrolled = true;
      inner = host;
    }
    return scrolled;
  }

  async #area({ views, bounds }: Layout, clip?: Rect): Promise<{ area: Rect; scale: number }> {
    const { target } = this;
    const view = views.find((view) => isViewOf(target, view));
    const name = () => (this.#page ? `the webview ${this.#page.url()}` : target);
    if (!view) throw new NotReady(`${name()} is hidden, transparent or of no size`);
    const box = isLocator(target) ? await target.boundingBox() : undefined;
    if (box === null) throw new NotReady(`${target} matches no visible element`);
    const whole = box ? inWindow(box, view) : view.frame;
    const visible = intersect(intersect(whole, view.frame), bounds);
    if (isEmpty(visible)) throw new NotReady(`${box ? target : view.name} is outside the window`);
    const wanted = clip ? intersect(moved(toDevice(clip, view.scale), whole), whole) : whole;
    const area = intersect(wanted, visible);
    if (clip && isEmpty(area))
      throw new NotReady(`the clip, ${describeRect(clip)}, is outside the ${describeSize(visible)} picture`);
    if (isLarger(whole, bounds, view.scale) && isLarger(wanted, area, view.scale))
      this.#noteCut(box ? target : view.name);
    return { area, scale: view.scale };
  }

  #noteCut(what: unknown): void {
    this.#gpu?.context.journal.notes.add(
      `The picture of ${what} is cut off: it does not fit in its window, and its own page cannot scroll to the rest.`,
    );
  }
}

/** By more than rounding makes. */
function isLarger(a: Size, b: Size, scale: number): boolean {
  return a.width > b.width + 2 * scale || a.height > b.height + 2 * scale;
}

function isViewOf(target: Target, { layer, surface }: View): boolean {
  return target instanceof SurfaceTarget ? surface?.id === target.id : layer?.page === pageOf(target);
}

function inWindow(box: Rect, { scale, frame }: View): Rect {
  return moved(toDevice(box, scale), frame);
}

async function covered(mask: Locator | SurfaceTarget, views: View[]): Promise<Rect[]> {
  const view = views.find((view) => isViewOf(mask, view));
  if (!view) return [];
  if (mask instanceof SurfaceTarget) return [view.frame];
  const elements = await mask.elementHandles();
  const boxes = await Promise.all(elements.map((element) => element.boundingBox().finally(() => element.dispose())));
  return boxes.flatMap((box) => (box ? [intersect(inWindow(box, view), view.frame)] : []));
}
