/** These functions run inside a webview, so each stands alone. They leave the DOM as it is and use no timer. */
import type { Rect } from "../protocol/shapes.ts";

export interface PageState {
  /** What has not loaded yet. */
  loading?: string;
  /** Whether `release` has anything to undo. */
  held: boolean;
  /** Whether holding it changed how it looks. */
  changed: boolean;
  width: number;
  height: number;
  scale: number;
  gpuTags: { id: number | null; frame: Rect; hidden: boolean; transparent: boolean }[];
}

export interface GpuTag extends HTMLElement {
  wgpuViewId: number | null;
  transparent: boolean;
}

interface Held {
  stopped: Set<Animation>;
  carets: Map<Element, Animation>;
}

type Holder = Record<symbol, Held | undefined>;

export function holdStill(what: { animations: boolean; caret: boolean }): PageState {
  const key = Symbol.for("electrobun-driver.held");
  const held = (window as unknown as Holder)[key] ?? { stopped: new Set(), carets: new Map() };
  (window as unknown as Holder)[key] = held;

  const roots: (Document | ShadowRoot)[] = [document];
  for (const root of roots) {
    for (const { shadowRoot } of root.querySelectorAll("*")) if (shadowRoot) roots.push(shadowRoot);
  }
  const all = <Found extends Element>(selector: string) =>
    roots.flatMap((root) => [...root.querySelectorAll<Found>(selector)]);

  let changed = false;
  for (const animation of what.animations ? roots.flatMap((root) => root.getAnimations()) : []) {
    const runsOnTime = animation.timeline instanceof DocumentTimeline && animation.playbackRate !== 0;
    if (animation.playState !== "running" || !runsOnTime) continue;
    changed = true;
    if (Number.isFinite(animation.effect?.getComputedTiming().endTime)) animation.finish();
    else {
      animation.cancel();
      held.stopped.add(animation);
    }
  }

  for (const { activeElement: field } of what.caret ? roots : []) {
    if (!field?.matches("input, textarea, :read-write") || held.carets.has(field)) continue;
    // An animation overrides the page's styles without an attribute or a sheet that the page or its CSP could see.
    held.carets.set(field, field.animate({ caretColor: ["transparent", "transparent"] }, { fill: "forwards" }));
    changed = true;
  }

  const isOnScreen = (element: Element) => {
    const { top, left, bottom, right } = element.getBoundingClientRect();
    return element.getClientRects().length > 0 && bottom >= 0 && right >= 0 && top < innerHeight && left < innerWidth;
  };
  // Layout is what starts a font loading.
  document.documentElement?.getBoundingClientRect();
  const font = [...document.fonts].find(({ status }) => status === "loading");
  const image = all<HTMLImageElement>("img").find((image) => !image.complete && isOnScreen(image));

  let loading: string | undefined;
  if (font) loading = `the font ${font.family}`;
  else if (image) loading = `the image ${(image.currentSrc || image.src).slice(0, 200)}`;
  else if (document.readyState !== "complete") loading = "the document";

  return {
    loading,
    held: held.stopped.size + held.carets.size > 0,
    changed,
    width: innerWidth,
    height: innerHeight,
    scale: devicePixelRatio,
    gpuTags: all<GpuTag>("electrobun-wgpu:defined, electrobun-ui:defined").map((tag) => {
      const { x, y, width, height } = tag.getBoundingClientRect();
      const flags = { hidden: Boolean(tag.hidden), transparent: tag.transparent };
      return { id: tag.wgpuViewId, frame: { x, y, width, height }, ...flags };
    }),
  };
}

export function release(): void {
  const key = Symbol.for("electrobun-driver.held");
  const held = (window as unknown as Holder)[key];
  delete (window as unknown as Holder)[key];
  for (const animation of held?.stopped ?? []) animation.play();
  for (const animation of held?.carets.values() ?? []) animation.cancel();
}

/** Returns whether it had to scroll. */
export function bringIntoView(element: Element): boolean {
  const before = element.getBoundingClientRect();
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  const after = element.getBoundingClientRect();
  return before.x !== after.x || before.y !== after.y;
}
