import { defineConfig } from "electrobun-driver/test";

export default defineConfig({
  testDir: "e2e",
  snapshotDir: "../snapshots",
  fullyParallel: true,
  reporter: [["list"], ["html", { open: "never" }]],
  use: { electrobun: { failOn: "all" } },
});
