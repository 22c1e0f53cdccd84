/** Reads the pixels of pictures that a page shows. */
import type { Point, Rect } from "../../tools/drive/state.ts";

function read(image: HTMLImageElement, { x, y, width, height }: Rect): Uint8ClampedArray {
  const context = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.drawImage(image, -x, -y);
  return context.getImageData(0, 0, width, height).data;
}

/** As `#rrggbb`, with the alpha if it is not opaque. Undefined outside the picture. */
export function colourAt(image: HTMLImageElement, { x, y }: Point): string | undefined {
  if (x < 0 || y < 0 || x >= image.naturalWidth || y >= image.naturalHeight) return undefined;
  const bytes = [...read(image, { x, y, width: 1, height: 1 })].map((byte) => byte.toString(16).padStart(2, "0"));
  return `#${bytes.join("").replace(/ff$/, "")}`;
}

/** The box around all the pixels that differ. */
export function changedBox(a: HTMLImageElement, b: HTMLImageElement): Rect | undefined {
  const [width, height] = [Math.max(a.naturalWidth, b.naturalWidth), Math.max(a.naturalHeight, b.naturalHeight)];
  const words = (image: HTMLImageElement) => new Uint32Array(read(image, { x: 0, y: 0, width, height }).buffer);
  const [first, second] = [words(a), words(b)];
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let index = 0; index < first.length; index++) {
    if (first[index] === second[index]) continue;
    bottom = Math.floor(index / width);
    top = Math.min(top, bottom);
    left = Math.min(left, index % width);
    right = Math.max(right, index % width);
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}
