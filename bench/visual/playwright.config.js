import { join } from "node:path";

export default {
  snapshotDir: join(process.env.BENCH_FOLDER, "snapshots"),
  outputDir: join(process.env.BENCH_FOLDER, "results"),
  updateSnapshots: "missing",
  timeout: 120_000,
  use: { electrobun: { app: "../../playgrounds", runtime: "headless" } },
};
