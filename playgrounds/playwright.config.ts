import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "e2e",
  snapshotDir: "../snapshots",
  fullyParallel: true,
  reporter: [["list"], ["html", { open: "never" }]],
});
