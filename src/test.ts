/** `electrobun-driver/test`. */

export type { ElectrobunOptions } from "./config/launch-options.ts";
export { automate, type Person, type ScriptOptions } from "./suite/play/automate.ts";
export { defineConfig } from "./test/config.ts";
export { expect } from "./test/expect.ts";
export { test } from "./test/fixtures.ts";
