import { defineConfig as define } from "@playwright/test";
import type { ElectrobunOptions } from "../config/launch-options.ts";

/** Playwright's `defineConfig`, with the type of `use.electrobun`. */
export const defineConfig: typeof define<{ electrobun: ElectrobunOptions }> = define;
