import { defineConfig } from "electrobun-driver/test";
import { isV2, kitchenFolder } from "./support/kitchen.ts";
import { siteFlags } from "./support/sites.ts";

/** The automated tests that draw with Dawn: categories, and then names, since not all of "Cottontail UI" does. */
const GPU = ["WGPU", "WebGPU", "Babylon"].concat(
  isV2
    ? [
        "UIWindow mounts, lays out, and disposes",
        "Reactive props update the mounted tree",
        "Hit testing resolves the innermost hittable node",
        "wgpuSurface creates a native Dawn view positioned by layout",
        "webview element creates and removes an OOPIF webview",
      ]
    : [],
);

export default defineConfig({
  testDir: "e2e",
  outputDir: "test-results",
  fullyParallel: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  globalSetup: "./support/sites.ts",
  use: {
    electrobun: {
      app: kitchenFolder(),
      build: false,
      chromiumFlags: siteFlags(),
      caveats: Object.fromEntries(GPU.map((name) => [name, "requires WGPU"])),
    },
  },
});
