import { availableParallelism } from "node:os";
import { resolveRuntime } from "../../driver/internal.ts";
import { launchOptions } from "../config/launch-options.ts";
import { type Config, type UserConfig, useOf } from "../plan/user-config.ts";

const MOST = 8;

/** Whether apps that run at once would cover each other. Only Linux gives each a display to itself. */
export async function sharesScreen({ config, folder }: UserConfig, system = process.platform): Promise<boolean> {
  if (system === "linux") return false;
  const runtimes = (config.projects ?? [{}]).map((project) =>
    // A project that has no app fails in its tests, if they launch one.
    resolveRuntime(launchOptions(useOf(config, project), folder)).catch(() => undefined),
  );
  return (await Promise.all(runtimes)).includes("native");
}

/**
 * Automated tests spend most of their time waiting, so they get more workers than Playwright's half of the cores. The
 * user's own projects keep that default.
 */
export function withMoreWorkers(config: Config, ownProjects: number): Config {
  const cores = availableParallelism();
  const usual = Math.max(1, Math.floor(cores / 2));
  const projects = config.projects?.map((project, index) =>
    index < ownProjects ? { workers: usual, ...project } : project,
  );
  return { ...config, projects, workers: Math.max(usual, Math.min(3 * cores, MOST)) };
}
