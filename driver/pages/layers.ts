import type { Page } from "playwright-core";
import type { Place } from "../image/compose.ts";
import { intersect, isEmpty, moved, toDevice } from "../image/geometry.ts";
import type { SurfaceState } from "../protocol/gpu.ts";
import type { Rect } from "../protocol/shapes.ts";
import type { Layer } from "./tags.ts";

/** The part of an app that pictures need. */
export interface Layered {
  info: { electrobunVersion: string };
  /** Every webview of the window that `page` is in, bottom first. */
  layers(page: Page): Promise<{ transparent: boolean; layers: Layer[] }>;
}

/** Electrobun's "transparent" is not see-through: the webview is not drawn at all. */
export function isDrawn(layer: Layer): boolean {
  return !layer.hidden && !layer.transparent && !isEmpty(truncated(layer.frame));
}

/** Where the native library puts a webview. `version` is Electrobun's, which a 1.x build does not state. */
export function placeOf({ renderer, frame, masks }: Layer, scale: number, version: string): Place {
  const isV1 = !(Number.parseInt(version, 10) >= 2);
  if (renderer === "webkitgtk") {
    return { frame: toDevice(isV1 ? slidHalfway(truncated(frame)) : truncated(frame), scale), holes: [] };
  }
  const place = (view: Rect, cuts: Rect[], by: number) => ({
    frame: rounded(view, by),
    holes: cuts.map((cut) => rounded(moved(cut, view), by)),
  });
  if (renderer !== "cef" || process.platform !== "linux") return place(truncated(frame), masks.map(truncated), scale);
  // On Linux a CEF view is a bare X window, which shrinks at the top and left edges, and which 1.x does not scale.
  const shrunk = (rect: Rect) => intersect(rect, { x: 0, y: 0, width: Infinity, height: Infinity });
  if (isV1) return place(shrunk(truncated(frame)), masks.map(truncated), 1);
  return { ...place(frame, masks, scale), frame: rounded(shrunk(frame), scale) };
}

export function placeOfSurface({ frame, masks }: SurfaceState, scale: number): Place {
  const view = truncated(frame);
  return { frame: rounded(view, scale), holes: masks.map((cut) => rounded(moved(rounded(cut, 1), view), scale)) };
}

export function describeLayer(layer: Layer, isOwn: boolean): string {
  const kind = isOwn ? "the window's page" : layer.hostId === undefined ? "the webview" : "the webview tag";
  return `${kind} ${layer.page.url().slice(0, 200)}`;
}

function rounded(rect: Rect, scale: number): Rect {
  const edge = (value: number) => Math.round(value * scale);
  const [x, y] = [edge(rect.x), edge(rect.y)];
  return { x, y, width: edge(rect.x + rect.width) - x, height: edge(rect.y + rect.height) - y };
}

/** The native library casts each number to an integer. */
function truncated({ x, y, width, height }: Rect): Rect {
  return { x: Math.trunc(x), y: Math.trunc(y), width: Math.trunc(width), height: Math.trunc(height) };
}

/** Past the top or left edge, 1.x moves a WebKitGTK tag's page half as far as it should, and cuts off the rest. */
function slidHalfway({ x, y, width, height }: Rect): Rect {
  const [left, top] = [x, y].map((start) => (start < 0 ? Math.ceil(start / 2) : start)) as [number, number];
  return { x: left, y: top, width: x + width - left, height: y + height - top };
}
