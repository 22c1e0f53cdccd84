import type { Point, Rect } from "../protocol/shapes.ts";

export interface Size {
  width: number;
  height: number;
}

export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

export function isEmpty({ width, height }: Size): boolean {
  return width <= 0 || height <= 0;
}

export function contains(rect: Rect, x: number, y: number): boolean {
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

export function moved(rect: Rect, by: Point): Rect {
  return { ...rect, x: rect.x + by.x, y: rect.y + by.y };
}

export function atOrigin({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}

/** The whole device pixels that a rectangle of CSS pixels touches. Layout's rounding errors do not add a pixel. */
export function toDevice(rect: Rect, scale: number): Rect {
  const x = Math.floor(rect.x * scale + 0.001);
  const y = Math.floor(rect.y * scale + 0.001);
  const width = Math.ceil((rect.x + rect.width) * scale - 0.001) - x;
  const height = Math.ceil((rect.y + rect.height) * scale - 0.001) - y;
  return { x, y, width, height };
}

export function describeSize({ width, height }: Size): string {
  return `${width}×${height}`;
}

export function describeRect(rect: Rect): string {
  return `${describeSize(rect)} at (${rect.x}, ${rect.y})`;
}
