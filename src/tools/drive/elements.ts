/** Finds the element that a person means, and a locator for it. */
import type { ElementHandle, Locator, Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { layerAt, moved } from "../../../driver/internal.ts";
import type { Point, Rect, Spot } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

export interface Target extends ReturnType<typeof describe> {
  page: Page;
  /** Playwright's choice: by test id, role, label or text, before CSS. */
  locator: Locator;
  element: ElementHandle<Element>;
}

export interface Hit extends Target {
  /** In the webview's coordinates. */
  point: Point;
  /** The element, in the window's coordinates. */
  box: Rect;
}

/** Runs in a page: the element at a point, or the one with the focus. A click on part of a control means the control. */
function describe(all: Element[], point: Point | null) {
  const CONTROLS = "button, a, input, select, textarea, summary, [contenteditable]:not([contenteditable=false])";
  const ROLES = ["button", "checkbox", "radio", "link", "switch", "tab", "menuitem", "option"].map(
    (role) => `[role=${role}]`,
  );
  const find = (at: Point | null) => {
    const inside = (root: Document | ShadowRoot) => (at ? root.elementFromPoint(at.x, at.y) : root.activeElement);
    let found = inside(document) ?? document.documentElement;
    for (let inner = found.shadowRoot && inside(found.shadowRoot); inner && inner !== found; ) {
      found = inner;
      inner = found.shadowRoot && inside(found.shadowRoot);
    }
    return (at && found.closest([CONTROLS, ...ROLES].join())) ?? found;
  };
  const element = find(point);
  const { x, y, width, height } = element.getBoundingClientRect();
  const offset = point && {
    x: Math.round(point.x - x - element.clientLeft),
    y: Math.round(point.y - y - element.clientTop),
  };
  // A click in a text puts the caret there.
  const hasText = element.matches(":read-write") && ((element as HTMLInputElement).value ?? element.textContent);
  const placeMatters =
    Boolean(hasText) ||
    element.matches("canvas, svg, video, input[type=range]") ||
    find({ x: x + width / 2, y: y + height / 2 }) !== element;
  const style = getComputedStyle(element);
  return {
    index: all.indexOf(element),
    tag: element.localName,
    id: element.id,
    offset,
    /** Whether a click in its middle would not do. */
    placeMatters,
    padding: { x: Number.parseFloat(style.paddingLeft), y: Number.parseFloat(style.paddingTop) },
    isDisabled: element.matches(":disabled, [aria-disabled=true], [aria-disabled=true] *"),
  };
}

/** Runs in a page: what can be typed into an element, ticked in it or read from it. */
export function contentOf(element: Element) {
  const field = element as HTMLInputElement;
  const isToggle = element.matches("input[type=checkbox], input[type=radio]");
  const hasValue = element.matches("input, textarea, select") && !isToggle;
  const endsAtCaret = () => {
    // A field for a number or an e-mail address does not tell.
    if (hasValue) return (field.selectionStart ?? field.value.length) === field.value.length;
    const selection = getSelection();
    if (!selection?.rangeCount) return false;
    const rest = selection.getRangeAt(0).cloneRange();
    rest.setEndAfter(element);
    return String(rest) === "";
  };
  return {
    /** Whether the caret is where a `fill` leaves it. */
    endsAtCaret: element.matches(":read-write") && endsAtCaret(),
    text: (element.textContent ?? "").replace(/\s+/g, " ").trim(),
    // biome-ignore lint/performance/useDomNodeTextContent: typed lines are elements, and only innerText has their breaks
    value: hasValue ? field.value : field.isContentEditable ? field.innerText : undefined,
    hasValue,
    checked: isToggle ? field.checked : undefined,
    options: element instanceof HTMLSelectElement ? [...element.options].map(({ label }) => label) : undefined,
  };
}

/** `all` is every element of one frame. */
async function targetIn(all: Locator, point: Point | null): Promise<Target> {
  const found = await all.evaluateAll(describe, point);
  const nth = all.nth(found.index);
  const element = found.index < 0 ? undefined : ((await nth.elementHandles())[0] as ElementHandle<Element> | undefined);
  if (!element) throw new Error("The page changed under the pointer. Try again.");
  const { offset, padding } = found;
  if (await element.contentFrame())
    return targetIn(nth.contentFrame().locator("*"), offset && { x: offset.x - padding.x, y: offset.y - padding.y });
  return { ...found, page: all.page(), element, locator: await nth.normalize() };
}

export function focusedIn(page: Page): Promise<Target> {
  return targetIn(page.locator("*"), null);
}

/** The webview that a click at this spot lands in, and the spot in its coordinates. */
export async function webviewAt(app: App, spot: Spot): Promise<{ page: Page; point: Point; origin: Point }> {
  const layer = layerAt((await app.layers(pageOfWindow(app, spot.window))).layers, spot);
  if (!layer) throw new Error(`The window has no webview at ${spot.x}, ${spot.y}.`);
  return { page: layer.page, point: { x: spot.x - layer.frame.x, y: spot.y - layer.frame.y }, origin: layer.frame };
}

export async function hitAt(app: App, spot: Spot): Promise<Hit> {
  const { page, point, origin } = await webviewAt(app, spot);
  const target = await targetIn(page.locator("*"), point);
  const box = (await target.element.boundingBox()) ?? { ...point, width: 0, height: 0 };
  return { ...target, point, box: moved(box, origin) };
}
