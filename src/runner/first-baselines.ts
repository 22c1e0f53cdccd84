import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { resolveRuntime } from "../../driver/internal.ts";
import { launchOptions } from "../config/launch-options.ts";
import { suiteProjects, type UserConfig, useOf } from "../plan/user-config.ts";
import { baselineFolder } from "../visual/baseline-file.ts";

const RENDERERS = { headless: ["chromium"], native: ["cef", "webkitgtk", "webview2", "wkwebview"] } as const;

/** Whether no project has any baseline for this system and its runtime. */
export async function lacksBaselines({ config, folder }: UserConfig): Promise<boolean> {
  for (const project of suiteProjects(config)) {
    const root = resolve(folder, project.snapshotDir ?? config.snapshotDir ?? "snapshots");
    const runtime = await resolveRuntime(launchOptions(useOf(config, project), folder));
    if (RENDERERS[runtime].some((renderer) => existsSync(join(root, baselineFolder(renderer))))) return false;
  }
  return true;
}
