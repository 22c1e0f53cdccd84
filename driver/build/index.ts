/** Builds a project's current source into the cache. */

import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import type { BuildOptions } from "../core/options.ts";
import { cachePath, withLock } from "../host/cache.ts";
import { progress } from "../host/command.ts";
import { isInside } from "../host/files.ts";
import { removeTree } from "../host/kill.ts";
import { COVERAGE_VARIABLE } from "../protocol/coverage.ts";
import { SetupError } from "../utils/errors.ts";
import { buildCode, type CodeOptions } from "./code.ts";
import { type HookName, runHook } from "./commands.ts";
import { digest, environment, keptResult, RUN, removeLeftovers, runStep } from "./freshness.ts";
import { buildFrontEnd, copySources, defaultFrontEnd } from "./front-end.ts";
import { frontEndCommand } from "./front-end-command.ts";
import { devkitOf } from "./hutch.ts";
import { inputsInReach, merge } from "./inputs.ts";
import { layOut, namesOf, RESOURCES } from "./layout.ts";
import { type Project, readProject } from "./project.ts";
import { newerNote } from "./sdk.ts";

export interface Build {
  project: Project;
  /** The app as Electrobun lays it out, without the native binaries. */
  root: string;
  /** Its `Resources/app`: `bun/`, `views/` and the copied files. */
  app: string;
  /** Whether the app's own entry is in it. */
  entry: boolean;
  /** What a person should know about this build. */
  notes: string[];
}

type Settings = Required<Omit<BuildOptions, "build">> & Pick<BuildOptions, "build"> & { gpu: boolean };

function mainSection({ mainProcess: main, folder }: Project): CodeOptions["section"] {
  if (main === "bun" || main === "cottontail") return main;
  throw new SetupError(
    `The main process of ${folder} is written in ${main}, so the driver cannot run its source. Build the app, and ` +
      `launch the built bundle: it gets pages and screenshots, without the native hooks.`,
  );
}

/** Returns notes on the sources that are missing. */
function copyAssets({ folder, config, sdk }: Project, root: string, app: string): string[] {
  const byHutch = sdk.generation === 2;
  return Object.entries(config.build?.copy ?? {}).flatMap(([from, to]) => {
    const [source, target] = [resolve(folder, from), join(app, to)];
    if (!isInside(root, target)) throw new SetupError(`build.copy sends ${from} out of the app, to ${to}.`);
    if (byHutch && to.split(/[\\/]/).some((part) => /^\.{0,2}$/.test(part)))
      throw new SetupError(
        `build.copy sends ${from} to "${to}". Hutch refuses a path with "..", "." or a spare slash.`,
      );
    if (existsSync(source)) {
      // The Bun that 1.x's build runs on leaves a file that is there already, such as one that the bundler wrote.
      cpSync(source, target, { recursive: true, dereference: true, force: byHutch });
      return [];
    }
    const missing = `build.copy names ${from}, which does not exist.`;
    // 1.x goes on: configs list files that exist on one system only.
    if (!byHutch) return missing;
    throw new SetupError(`${missing} If a command makes it, name that in the option "build".`);
  });
}

/** Where the project's scripts build a front end and nothing has, the app would show an old one, or none. */
async function notRun(project: Project): Promise<string[]> {
  const command = await frontEndCommand(project);
  if (!command) return [];
  const setting = `build: ${JSON.stringify(command)}`;
  return [
    `The project builds its front end with a command that this run has not run. Set ${setting}, or build: false.`,
  ];
}

async function make(path: string, { build, buildHooks, channel, gpu, modules, entry }: Settings, out: string) {
  const project = await readProject(path, channel);
  const { folder, platform, config } = project;
  const section = mainSection(project);
  const notes = section === "cottontail" ? [`This Cottontail project's source runs on Bun ${project.bunVersion}.`] : [];
  const newer = newerNote(project.sdk.version);
  if (newer) notes.push(newer);
  const root = join(out, namesOf(project).bundle);
  const app = join(root, RESOURCES, "app");
  // For a release, postPackage gets the installers, and is where projects upload them.
  const wanted: HookName[] = channel === "dev" ? ["preBuild", "postBuild", "postPackage"] : ["preBuild", "postBuild"];
  const hooks = buildHooks ? wanted.filter((name) => config.scripts?.[name]) : [];
  const hook = (name: HookName) => hooks.includes(name) && runHook(project, name, out);

  const command = build ?? defaultFrontEnd(folder);
  if (command === undefined) notes.push(...(await notRun(project)));
  const coverage = Boolean(process.env[COVERAGE_VARIABLE]);
  const mapped =
    command && coverage ? command.replace(/\bvite build\b/, "$& --sourcemap=true --minify=false") : command;
  const frontEnd = mapped ? await buildFrontEnd(project, mapped) : undefined;
  await hook("preBuild");
  layOut(project, root);
  const code = await buildCode(
    project,
    { section, modules, entry, coverage, lazy3d: !(gpu && platform.bundleWGPU) },
    app,
  );
  try {
    notes.push(...code.notes, ...copyAssets(project, root, app));
    if (coverage)
      notes.push(...(await import("./instrument.ts")).instrumentCopies(folder, config.build?.copy ?? {}, app));
  } finally {
    notes.forEach(progress);
  }
  await hook("postBuild");
  await hook("postPackage");

  const own = { paths: [...copySources(project), join(devkitOf(folder), "package.json")] };
  const inputs = merge(own, code.inputs, frontEnd, hooks.length > 0 ? inputsInReach(folder) : undefined);
  const outputs = frontEnd || hooks.length > 0 ? own.paths : [];
  return { value: { project, root, app, entry, notes }, inputs, outputs };
}

/** `gpu` is for a runtime on which the SDK's 3D libraries can work. */
export async function buildProject(
  given: string,
  { build, buildHooks = true, channel = "dev", modules = {}, entry = true }: BuildOptions = {},
  gpu = false,
): Promise<Build> {
  const folder = existsSync(given) ? realpathSync(given) : resolve(given);
  const files = Object.fromEntries(Object.entries(modules).map(([name, file]) => [name, resolve(file)]));
  const settings = { build, buildHooks, channel, modules: files, entry, gpu };
  // A config and a hook can depend on anything, so they run again in each run.
  const builds = cachePath("builds", RUN);
  const step = { folder, key: null, record: join(builds, `${digest([folder, settings, environment()])}.json`) };
  const kept = () => {
    const known = keptResult<Build>(step)?.value;
    return known && existsSync(known.project.bun) ? known : undefined;
  };
  const rebuild = async () => {
    removeLeftovers();
    mkdirSync(builds, { recursive: true });
    const out = realpathSync(mkdtempSync(join(builds, "app-")));
    try {
      return (await runStep(step, () => make(folder, settings, out))).value;
    } catch (error) {
      removeTree(out);
      throw error;
    }
  };
  // One lock for the project: two front-end builds would empty each other's output.
  return kept() ?? withLock(cachePath("locks", digest(folder)), async () => kept() ?? rebuild());
}
