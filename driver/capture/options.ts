import type { Locator, Page } from "playwright-core";
import type { Rect } from "../protocol/shapes.ts";
import { brief, type Checks, eachOf, flag, milliseconds, oneOf } from "../utils/checks.ts";
import { SurfaceTarget } from "./surface-layers.ts";

/** A window, the page of a webview tag, an element in either, or a GPU surface. */
export type Target = Page | Locator | SurfaceTarget;

export interface CaptureOptions {
  /** The part to keep, in CSS pixels from the target's top left corner. */
  clip?: Rect;
  /** For a page: all of its document, and not only what its window shows. */
  fullPage?: boolean;
  /** Elements and GPU surfaces to paint over. They may be in any webview of the window. */
  mask?: (Locator | SurfaceTarget)[];
  /** `#rgb` or `#rrggbb`. The default is `#f0f`. */
  maskColor?: string;
  /** By default, finite animations jump to their end and endless ones are taken off for the picture. */
  animations?: "disabled" | "allow";
  /** By default, the text cursor is hidden. */
  caret?: "hide" | "initial";
  /** In milliseconds; 0 waits for ever. */
  timeout?: number;
}

export interface ScreenshotOptions extends CaptureOptions {
  /** A file to save the PNG in. */
  path?: string;
  /** `false` takes the window as it is now, without waiting for it to load or to stop changing. */
  steady?: boolean;
}

export const CAPTURE_CHECKS: Checks<CaptureOptions> = {
  clip: ["{ x, y, width, height } with a width and a height above 0", isRect],
  fullPage: flag,
  mask: eachOf(["a locator or a GPU surface", (value) => isLocator(value) || value instanceof SurfaceTarget]),
  maskColor: ['a colour such as "#f0f" or "#ff00ff"', (value) => /^#([\da-f]{3}){1,2}$/i.test(String(value))],
  animations: oneOf("disabled", "allow"),
  caret: oneOf("hide", "initial"),
  timeout: milliseconds,
};

export function isLocator(value: unknown): value is Locator {
  return typeof (value as Locator | undefined)?.elementHandles === "function";
}

export function pageOf(target: Page | Locator): Page {
  if (isLocator(target)) return target.page();
  if (typeof target?.mainFrame === "function") return target;
  const hint = target instanceof Promise ? ' Is an "await" missing?' : "";
  throw new TypeError(`A picture is taken of a Page, a Locator or a GPU surface, not of ${brief(target)}.${hint}`);
}

/** The mask's colour as a pixel. */
export function maskPixel({ maskColor = "#f0f" }: CaptureOptions): number {
  const digits = maskColor.slice(1);
  return Buffer.from(`${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}ff`, "hex").readUInt32LE();
}

function isRect(value: unknown): boolean {
  const { x, y, width, height } = (value ?? {}) as Rect;
  return [x, y, width, height].every(Number.isFinite) && width > 0 && height > 0;
}
