/**
 * Where a node of a WebKit view is, and scrolling to it. Playwright's back end measures only elements that have a box,
 * gives up in an iframe that is transformed, and takes a row that its pane hides for being in view.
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
  dispose(): void;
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
  return Array.from((hasBox ? node : range).getClientRects(), ({ left, top, right, bottom }) => [
    { x: left, y: top },
    { x: right, y: top },
    { x: right, y: bottom },
    { x: left, y: bottom },
  ]);
}

/** Runs in the page. */
function reveal([, node, part]: [unknown, Element, Rect | null]): string {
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
  /** How far a pane has to scroll to have the node in its middle, on each axis where it does not show it whole. */
  const missOf = (pane: Element) => {
    const box = measured.getBoundingClientRect();
    const { x, y, width, height } = part ? { ...part, x: box.x + part.x, y: box.y + part.y } : box;
    const outer = pane.getBoundingClientRect();
    const [left, top] = pane === viewport ? [0, 0] : [outer.x + pane.clientLeft, outer.y + pane.clientTop];
    const miss = (start: number, size: number, room: number) =>
      start > -1 && start + size < room + 1 ? 0 : start + (size - room) / 2;
    return { left: miss(x - left, width, pane.clientWidth), top: miss(y - top, height, pane.clientHeight) };
  };
  if (panes.map(missOf).every(({ left, top }) => !left && !top)) return "done";
  if (hasBox) node.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  if (!hasBox || part) for (const pane of panes) pane.scrollBy({ ...missOf(pane), behavior: "instant" });
  return "done";
}

export function supplyBoxes(page: Page): void {
  const { delegate } = serverSide<{ delegate: Delegate }>(page);
  delegate.scrollRectIntoViewIfNeeded = (handle, part) => handle.evaluateInUtility(reveal, part ?? null);
  delegate.getContentQuads = async (handle) => {
    let quads = await handle.evaluateInUtility(quadsOf, null);
    if (typeof quads === "string" || quads.length === 0) return null;
    for (let frame = handle._frame; frame.parentFrame(); frame = frame.parentFrame() as Frame) {
      const owner = await delegate.getFrameElement(frame).catch(() => undefined);
      const matrix = await owner?.evaluateInUtility(frameMatrix, null).finally(() => owner.dispose());
      if (!Array.isArray(matrix)) return null;
      const [a, b, c, d, e, f] = matrix;
      quads = quads.map((quad) => quad.map(({ x, y }) => ({ x: a * x + c * y + e, y: b * x + d * y + f })));
    }
    return quads;
  };
}
