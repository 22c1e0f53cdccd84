/** Hutch builds Electrobun 2.x, and puts its SDK into each project as `.hutch/devkit`. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { findBun } from "../host/bun.ts";
import { isProgram, progress, run, which } from "../host/command.ts";
import { upwards } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";
import { runInBun } from "./in-bun.ts";
import type { Evaluated } from "./read-config.ts";
import { findSdk, NEWEST_BUN, type Sdk } from "./sdk.ts";
import { manifestOf, packageFolder } from "./workspace.ts";

/** The Bun that Electrobun 2.0.1 pins, for a built app that names none. */
export const BUN_OF_2 = "1.4.0";

export interface HutchConfig {
  electrobun?: { version?: string };
  packageManager?: string | { name?: string };
  scripts?: Record<string, string | string[]>;
}

export const devkitOf = (project: string) => join(project, ".hutch", "devkit");

const configOf = (project: string) =>
  [...upwards(project)].map((folder) => join(folder, "hutch.config.ts")).find(existsSync);

export async function readHutchConfig(project: string): Promise<HutchConfig | undefined> {
  const file = configOf(project);
  if (!file) return undefined;
  // The Bun that the project's devkit pins is needed anyway.
  const sdk =
    existsSync(join(devkitOf(project), "package.json")) || process.env.ELECTROBUN_DEVKIT ? findSdk(project) : undefined;
  const place = { bun: await findBun(sdk?.bunVersion ?? NEWEST_BUN, sdk?.arch), folder: project };
  return (await runInBun<Evaluated<HutchConfig>>(`Reading ${file}`, place, "read-config", { file })).config;
}

/** Every command asks, so the config is run only where its text does not plainly say. */
async function pinOf(project: string): Promise<string | undefined> {
  const file = configOf(project);
  const text = file ? readFileSync(file, "utf8").replace(/^\s*\/\/.*/gm, "") : "";
  const mentions = text.match(/\bversion\b|\bimport\b|\brequire\b/g) ?? [];
  if (mentions.length === 0) return undefined;
  const plain = mentions.length === 1 && /\belectrobun:\s*\{\s*version:\s*"([^"]+)",?\s*\}/.exec(text)?.[1];
  return plain || (await readHutchConfig(project))?.electrobun?.version;
}

/** npm's `electrobun` from 2.0 on. It holds no SDK, only a command that downloads Hutch and runs it. */
function bootstrapOf(project: string): { folder: string; version: string } | undefined {
  const folder = packageFolder("electrobun", project);
  const { version = "" } = folder ? manifestOf(folder) : {};
  return folder && Number.parseInt(version, 10) >= 2 ? { folder, version } : undefined;
}

export function usesHutch(project: string): boolean {
  if (existsSync(devkitOf(project)) || bootstrapOf(project)) return true;
  const { dependencies, devDependencies } = manifestOf(project);
  const isOn1 = /^\D*1\./.test(dependencies?.electrobun ?? devDependencies?.electrobun ?? "");
  return !isOn1 && ["hutch.config.ts", "hutch.lock"].some((name) => existsSync(join(project, name)));
}

const hutchHome = () => process.env.HUTCH_HOME || process.env.DASH_HOME || join(homedir(), ".hutch");

/**
 * The Hutch that builds a project. npm's package runs the one that is paired with its Electrobun, where an installed
 * one may be too old or too new for it. Without a project, it is the installed one.
 */
export function findHutch(project?: string): string | undefined {
  const bootstrap = project && bootstrapOf(project);
  const paired = bootstrap && join(bootstrap.folder, "bin", "electrobun.cjs");
  if (paired && existsSync(paired)) return paired;
  return (
    which("hutch") ?? [join(hutchHome(), "bin", process.platform === "win32" ? "hutch.exe" : "hutch")].find(isProgram)
  );
}

/** Runs `hutch electrobun ...`, or that command of the npm package. Returns false if neither is at hand. */
export async function runHutch(project: string, command: "prepare" | "build"): Promise<boolean> {
  const hutch = findHutch(project);
  if (!hutch) return false;
  if (hutch.endsWith(".cjs"))
    await run(`"electrobun ${command}"`, process.execPath, [hutch, command], { cwd: project });
  else await run(`"hutch electrobun ${command}"`, hutch, ["electrobun", command], { cwd: project });
  return true;
}

const CORE_FILES: Record<string, string> = { darwin: "libElectrobunCore.dylib", win32: "ElectrobunCore.dll" };

/** The core library that Hutch has downloaded with an SDK. */
export function coreLibraryOf({ version, arch }: Sdk): string | undefined {
  const release = join(hutchHome(), "releases", "electrobun", version);
  const targets = existsSync(release) ? readdirSync(release).filter((name) => name.endsWith(arch)) : [];
  const local = process.env.HUTCH_ELECTROBUN_DEVKIT_ROOT;
  const roots = local ? [resolve(local)] : targets.map((name) => join(release, name));
  return roots.map((root) => join(root, CORE_FILES[process.platform] ?? "libElectrobunCore.so")).find(existsSync);
}

/** Has Hutch prepare a 2.x project whose devkit is missing, or of another version than the project asks for. */
export async function prepareDevkit(project: string): Promise<void> {
  if (process.env.ELECTROBUN_DEVKIT || !usesHutch(project)) return;
  const pinned = await pinOf(project);
  const wanted = /^\d/.test(pinned ?? "") ? pinned : bootstrapOf(project)?.version;
  const problem = () => {
    const { version } = manifestOf(devkitOf(project));
    if (!version) return `${project} has no .hutch/devkit, which holds the SDK of Electrobun 2.x.`;
    if (wanted && version !== wanted)
      return `${project} asks for Electrobun ${wanted}, and its .hutch/devkit is ${version}.`;
  };
  if (!problem()) return;
  if (findHutch(project)) progress(`${problem()} Hutch prepares it.`);
  const ran = await runHutch(project, "prepare");
  if (!problem()) return;
  const fix = ran
    ? `"hutch electrobun prepare" has not changed that.`
    : `Install Hutch (https://github.com/blackboardsh/hutch), and run "hutch electrobun prepare" there.`;
  throw new SetupError(`${problem()} ${fix}`);
}
