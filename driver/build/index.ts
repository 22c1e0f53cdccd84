/** Builds a project's current source into the cache. */
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { cachePath, withLock } from "../host/cache.ts";
import { progress } from "../host/command.ts";
import { isInside, readJson, replaceFile } from "../host/files.ts";
import { removeTree } from "../host/kill.ts";
import { SetupError } from "../utils/errors.ts";
import type { BundleJob } from "./bundle.ts";
import { buildFrontEnd, runHook, versionInfo } from "./commands.ts";
import { digest, fingerprint, RUN, removeEndedRuns } from "./freshness.ts";
import { CONFIG_FILE, OS, type Project, readProject, runInBun } from "./project.ts";

export interface BuildOptions {
  /** The command that makes the front end. By default `vite build` if the project has a Vite config. */
  build?: string | false;
  /** Files that are bundled into the main process and run before its entry. `app.evaluate` gets them by name. */
  modules?: Record<string, string>;
  /** False leaves out the app's own entry, so that only `modules` run. */
  entry?: boolean;
}

export interface Build {
  project: Project;
  /** What a bundle has as `Resources/app`: `bun/`, `views/` and the copied files. */
  app: string;
  /** Whether the app's own entry is in it. */
  entry: boolean;
  /** What a person should know about this build. */
  notes: string[];
}

interface Stored extends Build {
  inputs: string[];
  fingerprint: string;
}

function mainSection({ config, sdk, folder }: Project): BundleJob["section"] {
  const main = sdk.generation === 1 ? "bun" : (config.build?.mainProcess ?? "cottontail");
  if (main === "bun" || main === "cottontail") return main;
  throw new SetupError(
    `The main process of ${folder} is written in ${main}, so the driver cannot run its source. Build the app, and ` +
      `launch the built bundle: it gets pages and screenshots, without the native hooks.`,
  );
}

function copyAssets({ folder, config }: Project, app: string, notes: string[]): string[] {
  return Object.entries(config.build?.copy ?? {}).map(([from, to]) => {
    const [source, target] = [resolve(folder, from), join(app, to)];
    if (!isInside(join(app, "..", ".."), target))
      throw new SetupError(`build.copy sends ${from} out of the app, to ${to}.`);
    if (existsSync(source)) cpSync(source, target, { recursive: true, dereference: true });
    // Electrobun goes on as well: configs list files that exist on one system only.
    else notes.push(`build.copy names ${from}, which does not exist.`);
    return source;
  });
}

async function make(path: string, options: BuildOptions & { gpu: boolean }, out: string): Promise<Stored> {
  const project = await readProject(path);
  const { folder, sdk, bun, platform } = project;
  const section = mainSection(project);
  const notes = section === "cottontail" ? [`This Cottontail project's source runs on Bun ${sdk.bunVersion}.`] : [];
  const { name } = versionInfo(project);
  // Build hooks expect the layout of a bundle.
  const app = join(out, OS === "macos" ? `${name}.app/Contents` : name, "Resources", "app");
  const scratch = join(out, "entry");
  for (const needed of [app, scratch]) mkdirSync(needed, { recursive: true });

  const ran = [await buildFrontEnd(project, options.build), await runHook(project, "preBuild", out)];
  const configFile = join(folder, CONFIG_FILE);
  const { modules = {}, entry = true } = options;
  const job: BundleJob = {
    configFile,
    section,
    imports: sdk.imports,
    modules,
    entry,
    lazy3d: !(options.gpu && platform.bundleWGPU),
    scratch,
    out: app,
  };
  const inputs = await runInBun<string[]>(`The build of ${folder}`, bun, folder, "bundle", job);
  inputs.push(configFile, ...copyAssets(project, app, notes));
  ran.push(await runHook(project, "postBuild", out));
  // What a command reads is not known, so any change to the project counts.
  if (ran.includes(true)) inputs.push(folder);
  notes.forEach(progress);
  return { project, app, entry, notes, inputs, fingerprint: fingerprint(inputs) };
}

/** `gpu` is for a runtime on which the SDK's 3D libraries can work. */
export async function buildProject(
  folder: string,
  { build, modules = {}, entry = true }: BuildOptions = {},
  gpu = false,
): Promise<Build> {
  const path = existsSync(folder) ? realpathSync(folder) : resolve(folder);
  const files = Object.fromEntries(Object.entries(modules).map(([name, file]) => [name, resolve(file)]));
  const options = { build, modules: files, entry, gpu };
  const builds = cachePath("builds", RUN);
  const { ELECTROBUN_DEVKIT, ELECTROBUN_DRIVER_BUN } = process.env;
  const record = join(builds, `${digest([path, options, ELECTROBUN_DEVKIT, ELECTROBUN_DRIVER_BUN])}.json`);

  // One lock for the project: two front-end builds would empty each other's output.
  return withLock(cachePath("locks", digest(path)), async () => {
    const known = existsSync(record) ? readJson<Stored>(record) : undefined;
    if (known && known.fingerprint === fingerprint(known.inputs) && existsSync(known.project.bun)) return known;
    removeEndedRuns(cachePath("builds"));
    mkdirSync(builds, { recursive: true });
    const out = realpathSync(mkdtempSync(join(builds, "app-")));
    try {
      const made = await make(path, options, out);
      replaceFile(record, JSON.stringify(made));
      return made;
    } catch (error) {
      removeTree(out);
      throw error;
    }
  });
}
