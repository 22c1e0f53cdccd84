/**
 * Where a node of a WebKit view is, and scrolling to it. Playwright's back end measures only elements that have a box,
 * gives up in an iframe that is transformed, and takes what a pane or an iframe's parent hides for being in view.
 */
import type { Page } from "playwright-core";
import type { Point, Rect } from "../protocol/shapes.ts";
import { serverSide } from "./contract.ts";

/** The arguments of `DOMMatrix`. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

interface Frame {
  parentFrame(): Frame | null;
}

interface Handle {
  _frame: Frame;
  evaluateInUtility<Result>(run: (given: never) => Result, arg: unknown): Promise<Result | "error:notconnected">;
}

export interface Delegate {
  getFrameElement(frame: Frame): Promise<Handle>;
  getContentQuads(handle: Handle): Promise<Point[][] | null>;
  scrollRectIntoViewIfNeeded(handle: Handle, part?: Rect): Promise<string>;
}

/** Runs in the page. Takes the points of an iframe's content to those of the document around it. */
export function frameMatrix([, frame]: [unknown, HTMLElement]): Matrix {
  let turn = new DOMMatrix();
  for (let at: Element | undefined = frame; at; at = at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host)
    turn = new DOMMatrix(getComputedStyle(at).transform).multiply(turn);
  const { a, b, c, d } = turn;
  const [box, style] = [frame.getBoundingClientRect(), getComputedStyle(frame)];
  const { offsetWidth: width, offsetHeight: height } = frame;
  const x = frame.clientLeft + Number.parseFloat(style.paddingLeft);
  const y = frame.clientTop + Number.parseFloat(style.paddingTop);
  const left = box.left - Math.min(a * width, 0) - Math.min(c * height, 0);
  const top = box.top - Math.min(b * width, 0) - Math.min(d * height, 0);
  return [a, b, c, d, left + a * x + c * y, top + b * x + d * y];
}

/** Runs in the page. */
function quadsOf([, node]: [unknown, Element]): Point[][] {
  const range = node.ownerDocument.createRange();
  range.selectNodeContents(node);
  const hasBox = node.nodeType === 1 && getComputedStyle(node).display !== "contents";
  const rects: Rect[] = Array.from((hasBox ? node : range).getClientRects());
  // A scrollbar may lie over a pane's content. Playwright aims at the first quad, so that becomes a part which is free.
  const isUnderBar = ({ x, y, width, height }: Rect) => {
    const hit = (node.getRootNode() as Document).elementFromPoint?.(x + width / 2, y + height / 2);
    return hit && hit !== node && hit.contains(node) && /auto|scroll/.test(getComputedStyle(hit).overflow);
  };
  const [whole] = rects;
  if (whole && isUnderBar(whole)) {
    const parts = [2, 4, 8].map((by) => new DOMRect(whole.x, whole.y, whole.width / by, whole.height / by));
    rects.unshift(...parts.filter((part) => !isUnderBar(part)).slice(0, 1));
  }
  return rects.map(({ x, y, width, height }) => [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ]);
}

/** Runs in the page. Gives the place in the viewport that the node, or its part, has afterwards. */
function reveal([, node, { part, inViewport }]: [unknown, Element, { part?: Rect; inViewport?: true }]): Rect | string {
  if (!node.isConnected) return "error:notconnected";
  const range = node.ownerDocument.createRange();
  range.selectNodeContents(node);
  const hasBox = node.nodeType === 1 && getComputedStyle(node).display !== "contents";
  const measured = hasBox ? node : range;
  if (measured.getClientRects().length === 0) return "error:notvisible";
  const viewport = document.scrollingElement ?? document.documentElement;
  const panes: Element[] = [];
  const above = (at: Element) => at.assignedSlot ?? at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host;
  for (let at = above(node); at; at = above(at))
    if (at !== viewport && at.clientHeight > 0 && getComputedStyle(at).overflow !== "visible") panes.push(at);
  panes.push(viewport);
  const corner = inViewport ? measured.getBoundingClientRect() : { x: 0, y: 0 };
  const place = (): Rect => {
    const { x, y, width, height } = measured.getBoundingClientRect();
    return part ? { ...part, x: x + part.x - corner.x, y: y + part.y - corner.y } : { x, y, width, height };
  };
  /** How far a pane has to scroll to have the node in its middle, on each axis where it does not show it whole. */
  const missOf = (pane: Element) => {
    const { x, y, width, height } = place();
    const outer = pane.getBoundingClientRect();
    const [left, top] = pane === viewport ? [0, 0] : [outer.x + pane.clientLeft, outer.y + pane.clientTop];
    const miss = (start: number, size: number, room: number) =>
      start > -1 && start + size < room + 1 ? 0 : start + (size - room) / 2;
    return { left: miss(x - left, width, pane.clientWidth), top: miss(y - top, height, pane.clientHeight) };
  };
  if (panes.map(missOf).every(({ left, top }) => !left && !top)) return place();
  if (hasBox) node.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  if (!hasBox || part) for (const pane of panes) pane.scrollBy({ ...missOf(pane), behavior: "instant" });
  return place();
}

export function supplyBoxes(page: Page): void {
  const { delegate } = serverSide<{ delegate: Delegate }>(page);
  /** A frame keeps its element, and finding that takes five calls. */
  const owners = new WeakMap<Frame, Handle | undefined>();
  /** Gives `use` each iframe around a node, from the inside, with what takes a point out of it. False if one is gone. */
  async function outwards(handle: Handle, use: (out: (point: Point) => Point, owner: Handle) => unknown) {
    for (let frame = handle._frame; frame.parentFrame(); frame = frame.parentFrame() as Frame) {
      const owner = owners.get(frame) ?? (await delegate.getFrameElement(frame).catch(() => undefined));
      owners.set(frame, owner);
      const matrix = await owner?.evaluateInUtility(frameMatrix, null);
      if (!owner || !Array.isArray(matrix)) return false;
      const [a, b, c, d, e, f] = matrix;
      await use(({ x, y }) => ({ x: a * x + c * y + e, y: b * x + d * y + f }), owner);
    }
    return true;
  }
  delegate.scrollRectIntoViewIfNeeded = async (handle, part) => {
    let place = await handle.evaluateInUtility(reveal, { part });
    await outwards(handle, async (out, owner) => {
      if (typeof place === "string") return;
      const [from, to] = [out(place), out({ x: place.x + place.width, y: place.y + place.height })];
      const [x, y] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
      const part = { x, y, width: Math.abs(to.x - from.x), height: Math.abs(to.y - from.y) };
      place = await owner.evaluateInUtility(reveal, { part, inViewport: true });
    });
    return typeof place === "string" ? place : "done";
  };
  delegate.getContentQuads = async (handle) => {
    const found = await handle.evaluateInUtility(quadsOf, null);
    if (typeof found === "string" || found.length === 0) return null;
    let quads = found;
    return (await outwards(handle, (out) => (quads = quads.map((quad) => quad.map(out))))) ? quads : null;
  };
}
