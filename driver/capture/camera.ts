import type { Frame, Locator, Page } from "playwright-core";
import type { Rect } from "../protocol/shapes.ts";
import { atOrigin, describeRect, describeSize, intersect, isEmpty, moved, toDevice } from "./geometry.ts";
import { bringIntoView, holdStill, type PageState, release } from "./in-page.ts";
import { describeLayer, isDrawn, type Layer, type Layered, placeOf } from "./layers.ts";
import { isLocator, maskPixel, pageOf, type ScreenshotOptions, type Target } from "./options.ts";
import { Shot } from "./shot.ts";
import { webviewPicture } from "./webview-picture.ts";

/** Why there is no picture yet. Looking again may help. */
export class NotReady extends Error {}

/** A webview that is drawn, with its place in device pixels. */
type View = ReturnType<typeof placeOf> & { layer: Layer; state: PageState; name: string };

/** Takes shots of one target, and holds its window still from the first shot until `close`. */
export class Camera {
  readonly page: Page;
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
    const { transparent, views } = await this.#arrange();
    const area = await this.#area(views);
    const inArea = views.filter(({ frame }) => !isEmpty(intersect(frame, area)));
    const [parts, covers] = await Promise.all([
      Promise.all(
        inArea.map(async (view) => ({ ...view, picture: await webviewPicture(view.layer, view.state, transparent) })),
      ),
      Promise.all((this.options.mask ?? []).map((locator) => covered(locator, views))),
    ]);
    return new Shot(area, parts, covers.flat(), maskPixel(this.options));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([...this.#held].map((frame) => frame.evaluate(release)));
  }

  async #arrange(): Promise<{ transparent: boolean; views: View[] }> {
    const states = new Map([[this.page, await this.#hold(this.page)]]);
    if (isLocator(this.target)) await this.#reveal(this.target);
    // Holding a page still or scrolling it can move the tags in it, so the places that count are read after that.
    for (;;) {
      const { transparent, layers } = await this.app.layers(this.page);
      const drawn = layers.filter((layer) => layer === layers[0] || isDrawn(layer));
      const fresh = drawn.filter(({ page }) => !states.has(page));
      await Promise.all(fresh.map(async ({ page }) => states.set(page, await this.#hold(page))));
      if (fresh.some(({ page }) => states.get(page)?.tags.length) || fresh.includes(layers[0] as Layer)) {
        await this.#revealTags(layers);
        continue;
      }
      const views = viewsOf(drawn, states);
      if (this.options.steady !== false) for (const view of views) requireLoaded(view, layers);
      return { transparent, views };
    }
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
    const [state, ...inner] = await Promise.all([hold(page.mainFrame()), ...iframes.map(hold)]);
    return { ...state, loading: state.loading ?? inner.find(({ loading }) => loading)?.loading };
  }

  async #reveal(locator: Locator): Promise<void> {
    if (!(await locator.isVisible())) throw new NotReady(`${locator} matches no visible element`);
    await locator.evaluate(bringIntoView);
  }

  /** Scrolls to the tag that the target is in, and to the tags that that one is in. */
  async #revealTags(layers: Layer[]): Promise<void> {
    let layer = layers.find(({ page }) => page === this.page);
    while (layer) {
      const { id, hostId } = layer;
      layer = layers.find((host) => host.id === hostId);
      const tags = (await layer?.page.locator(`#electrobun-webview-${id}`).all()) ?? [];
      await tags[0]?.evaluate(bringIntoView);
    }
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

function viewsOf(drawn: Layer[], states: Map<Page, PageState>): View[] {
  const stateOf = ({ page }: Layer) => states.get(page) as PageState;
  const window = stateOf(drawn[0] as Layer);
  return drawn.map((layer, index) => ({
    ...(index === 0 ? { frame: toDevice(atOrigin(window), window.scale), holes: [] } : placeOf(layer, window.scale)),
    layer,
    state: stateOf(layer),
    name: describeLayer(layer, drawn),
  }));
}

function requireLoaded({ state, name }: View, layers: Layer[]): void {
  const lacksTag = state.tags.some((tag) => !layers.some(({ id }) => id === tag));
  const loading = state.loading ?? (lacksTag ? "a webview tag" : undefined);
  if (loading) throw new NotReady(`${loading} is still loading in ${name}`);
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
