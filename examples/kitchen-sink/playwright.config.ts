import { defineConfig } from "electrobun-driver/test";
import { kitchenFolder } from "./support/kitchen.ts";
import { siteFlags } from "./support/sites.ts";

export default defineConfig({
  testDir: "e2e",
  outputDir: "test-results",
  // The Kitchen Sink's automated tests need no script. Run the command in its own folder for those.
  grepInvert: /@automated/,
  fullyParallel: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  globalSetup: "./support/sites.ts",
  use: { electrobun: { app: kitchenFolder(), build: false, chromiumFlags: siteFlags() } },
});
