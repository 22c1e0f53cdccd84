/** Reads the user's Playwright config, or makes up the one that applies without it. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { PlaywrightTestConfig, Project } from "@playwright/test";
import { isProject, listOf, messageOf, prepareDevkit, SetupError } from "../../driver/internal.ts";
import { merged } from "../config/configured.ts";
import type { ElectrobunOptions } from "../config/launch-options.ts";
import { OWN_CODE_GLOB } from "../config/own-code.ts";
import { isSetUpIn } from "../config/projects.ts";
import { exportOfConfig, locateConfig } from "../playwright/config.ts";
import { findTarget, requireTarget, type Target } from "../suite/catalog/target.ts";

type Options = { electrobun?: ElectrobunOptions };
export type Config = PlaywrightTestConfig<Options, Options>;
export type ConfigProject = Project<Options, Options>;

export interface UserConfig {
  /** Where its relative paths start. */
  folder: string;
  file?: string;
  config: Config;
}

/** For a project whose playwright.config.ts is that of a browser suite. It comes first. */
export const OWN_CONFIG = "playwright.electrobun.config.ts";

export const TEST_MATCH = "*.{e2e,spec,test}.{ts,tsx,mts,cts,js,jsx,mjs,cjs}";

const DEFAULTS: Config = {
  testDir: "e2e",
  testMatch: TEST_MATCH,
  snapshotDir: "snapshots",
  fullyParallel: true,
  reporter: [["list"], ["html", { open: "never" }]],
};

export async function importConfig(file: string | undefined): Promise<Config> {
  if (!file) return DEFAULTS;
  const config = await exportOfConfig(file, [OWN_CODE_GLOB]);
  if (typeof config !== "object" || config === null) throw new Error("It has to export an object as its default.");
  return config;
}

/** `path` is what `--config` takes: a file or a folder, by default the current one. */
export async function readUserConfig(path?: string): Promise<UserConfig> {
  if (path && !existsSync(path)) throw new SetupError(`The config ${resolve(path)} does not exist.`);
  // The tsconfig.json of a 2.x project extends the devkit's, and Playwright loads nothing without it.
  if (isProject(".")) await prepareDevkit(resolve("."));
  const own = resolve(path ?? ".", OWN_CONFIG);
  const { configDir: folder, resolvedConfigFile: file } = locateConfig(existsSync(own) ? own : path);
  try {
    return { folder, file, config: await importConfig(file) };
  } catch (error) {
    throw new SetupError(`Could not load ${file}: ${messageOf(error)}`);
  }
}

export function useOf(config: Config, project: ConfigProject = {}): ElectrobunOptions | undefined {
  return merged(config.use?.electrobun, project.use?.electrobun);
}

/** The projects that run the suite: not those that set up for others, nor those with no app where others have one. */
export function suiteProjects(config: Config): ConfigProject[] {
  const all = config.projects ?? [{}];
  const isSetUp = isSetUpIn(all);
  const own = all.filter(({ name }) => !isSetUp(name));
  const withApp = own.filter((project) => useOf(config, project));
  return withApp.length > 0 ? withApp : own;
}

/** Tells the projects with these names, which may hold `*`. With no names, all are chosen. */
function isAmong(names: string[]): (project: ConfigProject) => boolean {
  const patterns = names.map((name) => new RegExp(`^${name.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`, "i"));
  return ({ name = "" }) => names.length === 0 || patterns.some((one) => one.test(name));
}

export function chosenProjects(config: Config, names: string[]): ConfigProject[] {
  return suiteProjects(config).filter(isAmong(names));
}

/** The suite of the projects with these names, or of all. */
export function targetOf({ config, folder }: UserConfig, names: string[] = []): Target | undefined {
  const targetsIn = (projects: ConfigProject[]) =>
    projects.filter(isAmong(names)).flatMap((project) => findTarget(useOf(config, project), folder) ?? []);
  const targets = targetsIn(suiteProjects(config));
  const isSetUp = isSetUpIn(config.projects ?? []);
  for (const project of config.projects ?? []) {
    const [own] = isSetUp(project.name) && project.use?.electrobun?.suite ? targetsIn([project]) : [];
    if (!own || targets.some(({ suite }) => suite === own.suite)) continue;
    throw new SetupError(
      `The project "${project.name}" names the suite ${own.suite}, but is another's dependency or teardown, and a ` +
        "suite does not run in those. Name it in a project of its own.",
    );
  }
  const suites = [...new Set(targets.map(({ suite }) => suite))];
  if (suites.length <= 1) return targets[0];
  throw new SetupError(
    `A run takes one suite, and the config's projects have ${listOf(suites)}. Pick one with --project.`,
  );
}

/** For a command that cannot do without a suite. */
export function requireTargetOf(user: UserConfig, names?: string[]): Target {
  return targetOf(user, names) ?? requireTarget({ ...useOf(user.config), suite: false }, user.folder);
}
