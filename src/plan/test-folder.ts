import { join, resolve } from "node:path";
import { suiteProjects, type UserConfig } from "./user-config.ts";

/** Where a new spec has to go for a run to find it. */
export function testFolder({ config, folder }: UserConfig, projects: string[] = []): string {
  const all = suiteProjects(config);
  const project = all.find(({ name = "" }) => projects.includes(name)) ?? all[0];
  const named = project?.testDir ?? config.testDir;
  return named ? resolve(folder, named) : join(folder, "e2e");
}
