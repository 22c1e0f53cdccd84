/** Finds the copy of Electrobun's SDK that a project is built with. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readJson, upwards } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";

export interface Sdk {
  folder: string;
  version: string;
  /** 2 stands for every Electrobun that Hutch builds and that has a core library. */
  generation: 1 | 2;
  /** The processor that its apps are built for. */
  arch: string;
  /** The Bun that this Electrobun pins. */
  bunVersion: string;
  /** Import names, such as "electrobun/bun", and their files. */
  imports: Record<string, string>;
}

/** The oldest Electrobun that the driver runs, and the newest whose source it follows. */
const SUPPORTED = { oldest: "1.12.1", newest: "2.0.7" };
/** The Bun that the newest pins, for what has no SDK to name one. */
export const NEWEST_BUN = "1.4.4";

export function isOlder(version: string, than: string): boolean {
  return version.localeCompare(than, "en", { numeric: true }) < 0;
}

/** What to tell the user of an Electrobun that is newer than the driver. */
export function newerNote(version = ""): string | undefined {
  if (!isOlder(SUPPORTED.newest, version.replace(/-.*/, ""))) return undefined;
  return (
    `Electrobun ${version} is newer than the driver, which knows those up to ${SUPPORTED.newest}. ` +
    `"npx --no electrobun-driver doctor --upstream" lists what differs.`
  );
}

interface Manifest {
  version?: string;
  exports?: Record<string, unknown>;
}

function constantIn(file: string | undefined): string | undefined {
  return file && /_VERSION\s*=\s*"([^"]+)"/.exec(readFileSync(file, "utf8"))?.[1];
}

/** On Windows for ARM, an Electrobun before 2.0.3 builds for x64, and so does a Hutch that was installed for x64. */
function archOf(folder: string): string {
  if (process.platform !== "win32") return process.arch;
  const projection = join(folder, "projection.json");
  return (existsSync(projection) && readJson<{ target?: { arch?: string } }>(projection).target?.arch) || "x64";
}

function locate(project: string): string {
  const named = process.env.ELECTROBUN_DEVKIT;
  const above = (...path: string[]) => [...upwards(project)].map((folder) => join(folder, ...path));
  const candidates = named
    ? [resolve(named)]
    : [join(project, ".hutch", "devkit"), ...above("node_modules", "electrobun")];
  const folder = candidates.find((path) => existsSync(join(path, "package.json")));
  if (folder) return realpathSync(folder);
  if (named) throw new SetupError(`ELECTROBUN_DEVKIT names ${named}, which has no package.json.`);
  throw new SetupError(
    `Electrobun is not installed in ${project}. Install the project's dependencies; for Electrobun 2.x, run ` +
      `"hutch electrobun prepare".`,
  );
}

export function findSdk(project: string): Sdk {
  const folder = locate(project);
  const manifest = readJson<Manifest>(join(folder, "package.json"));
  const imports: Record<string, string> = {};
  for (const [name, target] of Object.entries(manifest.exports ?? {})) {
    if (typeof target === "string") imports[`electrobun${name.slice(1)}`] = join(folder, target);
  }
  const main = imports["electrobun/bun"];
  const shared = (name: string) =>
    ["../shared", "../../shared"].map((way) => join(dirname(main ?? ""), way, name)).find(existsSync);
  const version = manifest.version ?? "unknown";
  const generation = isOlder(version, "2") ? 1 : 2;
  if (isOlder(version, SUPPORTED.oldest)) {
    throw new SetupError(
      `Electrobun ${version} in ${folder} is too old: the driver runs ${SUPPORTED.oldest} and newer. Upgrade it.`,
    );
  }
  const bunVersion = constantIn(shared("bun-version.ts")) ?? NEWEST_BUN;
  if (main && existsSync(main)) return { folder, version, generation, arch: archOf(folder), bunVersion, imports };
  const fix = generation === 2 ? `Run "hutch electrobun prepare" in ${project}.` : "Install it again.";
  throw new SetupError(`Electrobun ${version} in ${folder} holds no SDK. ${fix}`);
}
