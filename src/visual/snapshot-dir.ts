import { join } from "node:path";
import type { FullConfig, FullProject } from "@playwright/test";
import { configFolder } from "../plan/index.ts";

/** The config's `snapshotDir`, or else `snapshots/` beside the config. */
export function snapshotDirOf(config: FullConfig, project: FullProject): string {
  // Playwright fills in the test folder where the config has no snapshotDir.
  return project.snapshotDir === project.testDir ? join(configFolder(config), "snapshots") : project.snapshotDir;
}
