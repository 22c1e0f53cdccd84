import { resolve } from "node:path";
import type { ConfigProject, UserConfig } from "./user-config.ts";

/** A project's folders, for a command that reads the config without running it. */
export function foldersOf({ config, folder }: UserConfig, project: ConfigProject = {}) {
  return {
    testDir: resolve(folder, project.testDir ?? config.testDir ?? "."),
    snapshotDir: resolve(folder, project.snapshotDir ?? config.snapshotDir ?? "snapshots"),
    outputDir: resolve(folder, project.outputDir ?? config.outputDir ?? "test-results"),
  };
}
