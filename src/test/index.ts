/** `electrobun-driver/test`. */
export { automate, type Person, type ScriptOptions } from "../runner/automate.ts";
export { defineConfig } from "./config.ts";
export { expect } from "./expect.ts";
export { test } from "./fixtures.ts";
export type { ElectrobunOptions } from "./launch-options.ts";
