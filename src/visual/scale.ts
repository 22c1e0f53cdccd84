import { existsSync } from "node:fs";
import type { Page } from "playwright-core";
import type { App } from "../../driver/index.ts";
import { type CaptureOptions, type Target, watch } from "../../driver/internal.ts";
import { readBaseline } from "./baseline-file.ts";

/** A baseline's stem or path without the suffix of `scaleSuffix`. */
export const withoutScale = (name: string) => name.replace(/@[\d.]+x(?=(?:\.png)?$)/, "");

/**
 * "@2x" on a Retina screen, so that its baselines lie beside those of a plain one. `stem` is a baseline's path without
 * its ending. One that has no suffix and was taken at this scale stays in use.
 */
export async function scaleSuffix(
  app: App,
  page: Page,
  stem: string,
  target: Target,
  options: CaptureOptions,
): Promise<string> {
  const scale = Number((await page.evaluate(() => devicePixelRatio)).toFixed(2));
  if (scale === 1) return "";
  const suffix = `@${scale}x`;
  const plain = existsSync(`${stem}${suffix}.png`) ? undefined : readBaseline(`${stem}.png`);
  if (!plain) return suffix;
  let width = 0;
  await watch(app, target, options, async ({ picture }) => {
    width = picture.width;
    return true;
  });
  return Math.abs(plain.width - width) < Math.abs(plain.width - width / scale) ? "" : suffix;
}
