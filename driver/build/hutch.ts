/** Hutch builds Electrobun 2.x, and puts its SDK into each project as `.hutch/devkit`. */
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { findBun } from "../host/bun.ts";
import { isProgram, progress, run, which } from "../host/command.ts";
import { upwards } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";
import { runInBun } from "./in-bun.ts";
import type { Evaluated } from "./read-config.ts";
import { manifestOf, packageFolder } from "./workspace.ts";

/** The Bun that Electrobun 2.0.1 pins, for what has no SDK to name one. */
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
  const place = { bun: await findBun(BUN_OF_2), folder: project };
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

export function findHutch(): string | undefined {
  const home = process.env.HUTCH_HOME || join(homedir(), ".hutch");
  return which("hutch") ?? [join(home, "bin", process.platform === "win32" ? "hutch.exe" : "hutch")].find(isProgram);
}

/** Runs `hutch electrobun ...`, or that command of the npm package. Returns false if neither is at hand. */
export async function runHutch(project: string, command: "prepare" | "build"): Promise<boolean> {
  const [hutch, bootstrap] = [findHutch(), bootstrapOf(project)];
  // This is how the npm package tells Hutch its version. A pin in hutch.config.ts wins over it.
  const options = { cwd: project, env: { HUTCH_DEFAULT_ELECTROBUN: bootstrap?.version, ...process.env } };
  const script = bootstrap && join(bootstrap.folder, "bin", "electrobun.cjs");
  if (hutch) await run(`"hutch electrobun ${command}"`, hutch, ["electrobun", command], options);
  else if (script && existsSync(script))
    await run(`"electrobun ${command}"`, process.execPath, [script, command], options);
  else return false;
  return true;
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
  if (findHutch() || bootstrapOf(project)) progress(`${problem()} Hutch prepares it.`);
  const ran = await runHutch(project, "prepare");
  if (!problem()) return;
  const fix = ran
    ? `"hutch electrobun prepare" has not changed that.`
    : `Install Hutch (https://github.com/blackboardsh/hutch), and run "hutch electrobun prepare" there.`;
  throw new SetupError(`${problem()} ${fix}`);
}
