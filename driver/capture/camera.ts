import type { Frame, Locator, Page } from "playwright-core";
import type { Layer } from "../hooks/tags.ts";
import type { Rect } from "../protocol/shapes.ts";
import { atOrigin, describeRect, describeSize, intersect, isEmpty, moved, toDevice } from "./geometry.ts";
import { bringIntoView, holdStill, type PageState, release } from "./in-page.ts";
import { describeLayer, isDrawn, type Layered, placeOf } from "./layers.ts";
import { isLocator, maskPixel, pageOf, type ScreenshotOptions, type Target } from "./options.ts";
import { Shot } from "./shot.ts";
import { quickPng, webviewPicture } from "./webview-picture.ts";

/** Why there is no picture yet. Looking again may help. */
export class NotReady extends Error {}

/** A webview that is drawn, with its place in device pixels. */
type View = ReturnType<typeof placeOf> & { layer: Layer; state: PageState; name: string };

/** Takes shots of one target, and holds its window still from the first shot until `close`. */
export class Camera {
  readonly page: Page;
  /** What to blame if the shot under way never ends. */
  awaited = "";
  readonly #held = new Set<Frame>();
  #closed = false;

  constructor(
    private readonly app: Layered,
    private readonly target: Target,
    private readonly options: ScreenshotOptions,
  ) {
    this.page = pageOf(target);
  }

  async shoot(): Promise<Shot> {
    // A picture takes the browser two frames, and mostly the window needs no arranging, so the two go side by side.
    const early = quickPng(this.page);
    early.catch(() => {});
    const { transparent, views, disturbed } = await this.#arrange();
    const area = await this.#area(views);
    const partOf = async (view: View) => {
      const begun = view.layer.page === this.page && !disturbed ? early : undefined;
      return {
        ...view,
        picture: await webviewPicture(view.layer, { scale: view.state.scale, keepAlpha: transparent, begun }),
      };
    };
    const [parts, covers] = await Promise.all([
      Promise.all(views.filter(({ frame }) => !isEmpty(intersect(frame, area))).map(partOf)),
      Promise.all((this.options.mask ?? []).map((locator) => covered(locator, views))),
    ]);
    return new Shot(area, parts, covers.flat(), maskPixel(this.options));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([...this.#held].map((frame) => frame.evaluate(release)));
  }

  async #arrange(): Promise<{ transparent: boolean; views: View[]; disturbed: boolean }> {
    const [first, own] = await Promise.all([this.#layers(), this.#hold(this.page)]);
    const others = drawnOf(first.layers).flatMap(({ page }) => (page === this.page ? [] : page));
    const states = new Map(await Promise.all(others.map(async (page) => [page, await this.#hold(page)] as const)));
    states.set(this.page, own);
    const scrolled = await this.#reveal(first.layers);
    const disturbed = scrolled || [...states.values()].some(({ changed }) => changed);
    // Ending an animation and scrolling both move tags.
    const { transparent, layers } = disturbed && first.layers.length > 1 ? await this.#layers() : first;
    const views = viewsOf(drawnOf(layers), states, this.app.info.electrobunVersion);
    const late = this.options.steady !== false && views.find(({ state }) => state.loading);
    if (late) throw new NotReady(`${late.state.loading} is still loading in ${late.name}`);
    return { transparent, views, disturbed };
  }

  async #layers(): ReturnType<Layered["layers"]> {
    this.awaited = "a webview of the window has not loaded or does not answer";
    const result = await this.app.layers(this.page);
    this.awaited = "the window does not draw. Its page may be busy, or the window hidden or minimised";
    return result;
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
    for (let layer = layers.find(({ page }) => page === this.page); layer; ) {
      const { id, hostId } = layer;
      layer = layers.find((host) => host.id === hostId);
      const [tag] = (await layer?.page.locator(`#electrobun-webview-${id}`).all()) ?? [];
      if (await tag?.evaluate(bringIntoView)) scrolled = true;
    }
    return scrolled;
  }

  async #area(views: View[]): Promise<Rect> {
    const { target, options } = this;
    const view = views.find(({ layer }) => layer.page === this.page);
    if (!view) throw new NotReady(`the webview ${this.page.url()} is hidden, transparent or of no size`);
    const box = isLocator(target) ? await target.boundingBox() : undefined;
    if (box === null) throw new NotReady(`${target} matches no visible element`);
    const whole = box ? inWindow(box, view) : view.frame;
    const visible = intersect(intersect(whole, view.frame), (views[0] as View).frame);
    if (isEmpty(visible)) throw new NotReady(`${box ? target : view.name} is outside the window`);
    if (!options.clip) return visible;
    const clipped = intersect(moved(toDevice(options.clip, view.state.scale), whole), visible);
    if (!isEmpty(clipped)) return clipped;
    throw new NotReady(`the clip, ${describeRect(options.clip)}, is outside the ${describeSize(visible)} picture`);
  }
}

function drawnOf(layers: Layer[]): Layer[] {
  return layers.filter((layer, index) => index === 0 || isDrawn(layer));
}

function viewsOf(drawn: Layer[], states: Map<Page, PageState>, version: string): View[] {
  let scale = 1;
  return drawn.map((layer, index) => {
    const [name, state] = [describeLayer(layer, index), states.get(layer.page)];
    if (!state) throw new NotReady(`${name} has only just appeared`);
    if (index === 0) scale = state.scale;
    const place = index === 0 ? { frame: toDevice(atOrigin(state), scale), holes: [] } : placeOf(layer, scale, version);
    return { ...place, layer, state, name };
  });
}

function inWindow(box: Rect, { state, frame }: View): Rect {
  return moved(toDevice(box, state.scale), frame);
}

async function covered(mask: Locator, views: View[]): Promise<Rect[]> {
  const view = views.find(({ layer }) => layer.page === mask.page());
  if (!view) return [];
  const elements = await mask.elementHandles();
  const boxes = await Promise.all(elements.map((element) => element.boundingBox().finally(() => element.dispose())));
  return boxes.flatMap((box) => (box ? [intersect(inWindow(box, view), view.frame)] : []));
}
