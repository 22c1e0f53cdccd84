import type { Page } from "playwright-core";
import type { Layer } from "../hooks/tags.ts";
import type { Rect } from "../protocol/shapes.ts";
import type { Place } from "./compose.ts";
import { intersect, isEmpty, moved, toDevice } from "./geometry.ts";

/** The part of an app that pictures need. */
export interface Layered {
  /** Every webview of the window that `page` is in, bottom first. */
  layers(page: Page): Promise<{ transparent: boolean; layers: Layer[] }>;
}

/** Electrobun's "transparent" is not see-through: the webview is not drawn at all. */
export function isDrawn(layer: Layer): boolean {
  return !layer.hidden && !layer.transparent && !isEmpty(truncated(layer.frame));
}

export function placeOf(layer: Layer, deviceScale: number): Place {
  // On Linux a CEF view is a bare X window. The library places it in device pixels whatever the scale, and shrinks it
  // where it crosses the top or left edge.
  const isXWindow = layer.renderer === "cef" && process.platform === "linux";
  const scale = isXWindow ? 1 : deviceScale;
  let frame = truncated(layer.frame);
  if (isXWindow) frame = intersect(frame, { x: 0, y: 0, width: Infinity, height: Infinity });
  if (layer.renderer === "webkitgtk") frame = slidHalfway(frame);
  const masks = layer.renderer === "webkitgtk" ? [] : layer.masks;
  return { frame: toDevice(frame, scale), holes: masks.map((mask) => toDevice(moved(truncated(mask), frame), scale)) };
}

export function describeLayer(layer: Layer, index: number): string {
  const kind = index === 0 ? "the window's page" : layer.hostId === undefined ? "the webview" : "the webview tag";
  return `${kind} ${layer.page.url().slice(0, 200)}`;
}

/** The native library casts each number to an integer. */
function truncated({ x, y, width, height }: Rect): Rect {
  return { x: Math.trunc(x), y: Math.trunc(y), width: Math.trunc(width), height: Math.trunc(height) };
}

/** Past the top or left edge, the library moves a WebKitGTK tag's page half as far as it should, and cuts off the rest. */
function slidHalfway({ x, y, width, height }: Rect): Rect {
  const [left, top] = [x, y].map((start) => (start < 0 ? Math.ceil(start / 2) : start)) as [number, number];
  return { x: left, y: top, width: x + width - left, height: y + height - top };
}
