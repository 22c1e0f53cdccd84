import { availableParallelism } from "node:os";
import type { Config } from "../plan/user-config.ts";

const MOST = 8;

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
