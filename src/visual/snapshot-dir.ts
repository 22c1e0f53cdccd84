import { dirname, join } from "node:path";
import type { FullConfig, FullProject } from "@playwright/test";

/** The config's `snapshotDir`, or else `snapshots/` beside the config. */
export function snapshotDirOf(config: FullConfig, project: FullProject): string {
  // Playwright fills in the test folder where the config has no snapshotDir.
  if (project.snapshotDir !== project.testDir) return project.snapshotDir;
  return join(config.configFile ? dirname(config.configFile) : process.cwd(), "snapshots");
}
