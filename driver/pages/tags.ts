/** `<electrobun-webview>` tags: which webview each stands for, and how the webviews of a window are stacked. */
import type { Locator, Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import type { Renderer, ShownWebview } from "../core/scene.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Point, Rect } from "../protocol/shapes.ts";
import { listOf } from "../utils/errors.ts";

/** A tag tells the native library of its new place within 100 ms, and announces nothing to the page. */
const POLL_MS = 25;
/** How long a tag that keeps moving is given to come to rest. */
const SETTLE_MS = 2000;

export interface Layer {
  page: Page;
  id: number;
  hostId?: number;
  renderer: Renderer;
  /** In the window's coordinates. */
  frame: Rect;
  hidden: boolean;
  transparent: boolean;
  passthrough: boolean;
  /** Holes, in the webview's coordinates. */
  masks: Rect[];
}

interface TagElement extends HTMLElement {
  webviewId: number | null;
  transparent: boolean;
  passthroughEnabled: boolean;
  maskSelectors?: Set<string>;
  canGoBack?(): Promise<boolean>;
}

/** Runs in a page. With `flush`, first waits for what its tags have sent to reach the main process. */
async function readDocument(flush: boolean) {
  const elements = [...document.querySelectorAll<TagElement>("electrobun-webview:defined")];
  // A tag's requests queue behind its messages. A main process that is busy must not hold up a picture.
  const answered = flush && elements.find((tag) => tag.webviewId)?.canGoBack?.();
  if (answered) await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, 1000))]).catch(() => {});
  const place = (element: Element, origin = { x: 0, y: 0 }) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x - origin.x, y: y - origin.y, width, height };
  };
  const select = (selector: string) => {
    try {
      return [...document.querySelectorAll(selector)];
    } catch {
      return [];
    }
  };
  const tags = elements.map((tag) => ({
    id: tag.webviewId,
    frame: place(tag),
    hidden: Boolean(tag.hidden),
    transparent: tag.transparent,
    passthrough: tag.passthroughEnabled,
    masks: [...(tag.maskSelectors ?? [])].flatMap(select).map((mask) => place(mask, place(tag))),
  }));
  return { tags, width: innerWidth, height: innerHeight };
}

/** The id in a locator's last simple selector, if it has one that Electrobun would have overwritten. */
function authorsId(locator: Locator): string | undefined {
  const last = /locator\('((?:[^'\\]|\\.)*)'\)(?:\.(?:first|last|nth)\(\d*\))?$/.exec(String(locator))?.[1] ?? "";
  const compound =
    last
      .replace(/\([^)]*\)/g, "")
      .split(/[\s>+~]+(?![^[]*\])/)
      .at(-1) ?? "";
  const id =
    /\[id=\\?["']?([^\]"'\\]+)/.exec(compound)?.[1] ?? /#([\w-]+)/.exec(compound.replace(/\[[^\]]*\]/g, ""))?.[1];
  return id?.startsWith("electrobun-webview-") ? undefined : id;
}

export async function pageInTag(
  { life, scene }: Context,
  locator: Locator,
  { timeout = life.timeout }: WaitOptions,
): Promise<Page> {
  const host = locator.page();
  scene.webviewOf(host);
  const id = authorsId(locator);
  if (id !== undefined) {
    throw new Error(
      `${locator} cannot find a webview tag: Electrobun overwrites a tag's id ("${id}") with "electrobun-webview-N". ` +
        "Select the tag by a class, by data-testid or by another attribute.",
    );
  }
  const probe = async () => {
    const read = () =>
      locator.evaluateAll((all) => all.map((tag) => [tag.localName, (tag as TagElement).webviewId] as const));
    const found = await quietly(host, read).catch((error) =>
      host.isClosed() || !/context was destroyed/.test(error.message) ? Promise.reject(error) : [],
    );
    if (found.length > 1) throw new Error(`${locator} matches ${found.length} elements. Narrow it down to one tag.`);
    const [name, webviewId] =
      found[0] ?? notYet(`${locator} matches nothing. The app's tags show: ${listOf(tagUrls(scene.shown()))}.`);
    if (name !== "electrobun-webview") throw new Error(`${locator} is a <${name}>, not an <electrobun-webview>.`);
    return scene.webviews.get(webviewId ?? 0)?.shown?.page ?? notYet(`The webview of ${locator} did not appear.`);
  };
  return life.until(probe, { timeout, poll: 100 });
}

function tagUrls(webviews: ShownWebview[]): string[] {
  return webviews.filter(({ hostId }) => hostId !== undefined).map(({ shown }) => shown.page.url());
}

const near = (a: Rect, b: Rect) =>
  (["x", "y", "width", "height"] as const).every((key) => Math.abs(a[key] - b[key]) < 0.01);

/** The webviews of the window that `page` is in, bottom first, once its tags have their pages and places. */
export async function layersOf(context: Context, page: Page): Promise<{ transparent: boolean; layers: Layer[] }> {
  const { scene, life, info } = context;
  const started = Date.now();
  const probe = async () => {
    const window = scene.windowOf(page);
    const members = () =>
      [...window.webviews].filter((webview): webview is ShownWebview => webview.shown !== undefined);
    const flush = info.hasAgent && !context.stopped;
    const read = members().map(async (host) => {
      await host.settled?.();
      const { page } = host.shown;
      const content = await quietly(page, () => page.evaluate(readDocument, flush)).catch(() =>
        notYet(`The page ${page.url()} did not answer.`),
      );
      return { host, ...content };
    });
    const documents = await Promise.all(read);
    if (documents.some(({ tags }) => tags.length > 0)) await context.catchUp();
    const patient = Date.now() - started < SETTLE_MS;
    for (const { host, tags, width, height } of documents) {
      if (host.autoResize && host.hostId === undefined) host.frame = { x: 0, y: 0, width, height };
      for (const { id, ...seen } of tags) {
        // While the app waits in a dialog it makes and moves no webview.
        if (context.stopped) continue;
        const webview = scene.webviews.get(id ?? 0);
        if (!webview?.shown) {
          if (patient || webview || id === null) notYet(`A webview tag in ${host.shown.page.url()} has no page.`);
        } else if (!info.hasAgent) Object.assign(webview, seen, { hostId: host.id, autoResize: false });
        else if (patient && seen.frame.width + seen.frame.height > 0 && !near(seen.frame, webview.frame))
          notYet("A webview tag keeps moving.");
      }
    }
    if (!context.stopped && members().length < window.webviews.size) notYet("A webview of the window has no page.");
    await Promise.all(members().map((webview) => webview.settled?.()));
    const layers = members()
      .sort((a, b) => a.id - b.id)
      .map(({ id, hostId, shown, frame, hidden, transparent, passthrough, masks }) => ({
        ...shown,
        id,
        hostId,
        frame,
        hidden,
        transparent,
        passthrough,
        masks,
      }));
    return { transparent: window.transparent, layers };
  };
  return life.until(probe, { poll: POLL_MS });
}

export const holds = ({ x, y, width, height }: Rect, point: Point) =>
  point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;

/** The layer that a person's click at this point of the window lands in. */
export function layerAt<T extends Pick<Layer, "frame" | "hidden" | "passthrough" | "masks">>(
  layers: T[],
  point: Point,
): T | undefined {
  return layers.findLast(({ frame, hidden, passthrough, masks }) => {
    const inside = { x: point.x - frame.x, y: point.y - frame.y };
    return !hidden && !passthrough && holds(frame, point) && !masks.some((mask) => holds(mask, inside));
  });
}
