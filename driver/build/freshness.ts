/** Keeps the result of a build step for as long as its inputs are unchanged. In doubt, the step runs again. */
import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cachePath } from "../host/cache.ts";
import { isInside, replaceFile } from "../host/files.ts";
import { isAlive, removeTree } from "../host/kill.ts";
import { type Inputs, type Stamps, stampsOf } from "./inputs.ts";

// Workers inherit the name of the run, and share its builds.
process.env.ELECTROBUN_DRIVER_RUN ||= `${process.pid}-${randomBytes(4).toString("hex")}`;
export const RUN = process.env.ELECTROBUN_DRIVER_RUN;

/** What shells, package managers, Playwright and the driver set differently from one process to the next. */
const INCIDENTAL =
  /^(_|SHLVL|(OLD)?PWD|INIT_CWD|COLUMNS|LINES|FORCE_COLOR|DEBUG_COLORS|TEST_(WORKER|PARALLEL)_INDEX|ELECTROBUN_(RUNTIME|BUNDLE))$|^(npm_(command|lifecycle)|PW_|PWTEST_|PWDEBUG|PLAYWRIGHT_|ELECTROBUN_DRIVER_(?!BUN$))/;

/** Where tools put what they make. */
const MADE = /(^|[\\/])(dist[^\\/]*|out|build|\.[^\\/]+)[\\/]|\.(tsbuildinfo|log)$/;
/** A file that has changed while this many runs of a step were under way is one that the step writes. */
const WRITTEN_BY_STEP = 3;

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

/** The environment as a build sees it. Only its digest is ever stored. */
export function environment(): unknown {
  return Object.entries(process.env)
    .filter(([name]) => !INCIDENTAL.test(name))
    .sort();
}

interface Kept<T> {
  key: string;
  value: T;
  inputs: Inputs;
  /** Absent if a source changed while the step ran, so that it may have read the old text. */
  fingerprint?: string;
  /** The files that changed while the step ran, and in how many runs in a row. */
  changed: Record<string, number>;
}

export interface Step {
  /** Where its result is kept. */
  record: string;
  /** All that the result depends on, other than files. */
  key: unknown;
  /** The project's folder. */
  folder: string;
}

function read<T>(record: string): Kept<T> | undefined {
  try {
    return JSON.parse(readFileSync(record, "utf8"));
  } catch {
    return undefined;
  }
}

const fingerprint = (stamps: Stamps) => digest([...stamps]);

/** The kept result of a step, if it still holds. */
export function keptResult<T>({ record, key }: Step): { value: T; inputs: Inputs } | undefined {
  const kept = read<T>(record);
  return kept?.key === digest(key) && kept.fingerprint === fingerprint(stampsOf(kept.inputs)) ? kept : undefined;
}

/** Runs a step and keeps its result. `outputs` are the paths among its inputs that it is known to write. */
export async function runStep<T>(
  { record, key, folder }: Step,
  work: () => Promise<{ value: T; inputs: Inputs; outputs?: string[] }>,
): Promise<{ value: T; inputs: Inputs }> {
  const last = read<T>(record);
  // A step that fails halfway leaves its outputs in any state.
  if (last) replaceFile(record, JSON.stringify({ ...last, fingerprint: undefined }));
  const [began, before] = [Date.now(), stampsOf({ trees: [folder], paths: [] })];
  const { value, inputs, outputs = [] } = await work();
  const stamps = stampsOf(inputs);
  const changed: Kept<T>["changed"] = {};
  for (const [path, [, ctime = 0]] of stamps) {
    if (before.has(path) ? before.get(path)?.[1] === ctime : ctime <= began) continue;
    const inProject = isInside(folder, path);
    const made = MADE.test(inProject ? path.slice(folder.length) : path) || outputs.some((out) => isInside(out, path));
    changed[path] = made || (inProject && !before.has(path)) ? WRITTEN_BY_STEP : (last?.changed[path] ?? 0) + 1;
  }
  const sure = Object.values(changed).every((runs) => runs >= WRITTEN_BY_STEP);
  const kept: Kept<T> = {
    key: digest(key),
    value,
    inputs,
    changed,
    fingerprint: sure ? fingerprint(stamps) : undefined,
  };
  replaceFile(`${record}.new`, JSON.stringify(kept));
  renameSync(`${record}.new`, record);
  return kept;
}

const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

/** The files and folders that the builds of a run have read. */
export function inputsOfRun(run = RUN): string[] {
  const records = namesIn(cachePath("builds", run)).filter((name) => name.endsWith(".json"));
  const all = records.flatMap((name) => read(cachePath("builds", run, name))?.inputs ?? []);
  return [...new Set(all.flatMap(({ trees, paths }) => [...trees, ...paths]))];
}

/** Where a project's steps are kept from one run to the next. */
export function keptFor(folder: string): string {
  const place = cachePath("projects", digest(folder));
  if (!existsSync(join(place, "folder"))) replaceFile(join(place, "folder"), JSON.stringify(folder));
  return place;
}

/** Removes the builds of runs that have ended, and what is kept for projects that are gone. */
export function removeLeftovers(): void {
  for (const run of namesIn(cachePath("builds"))) {
    if (run !== RUN && !isAlive(Number.parseInt(run, 10))) removeTree(cachePath("builds", run));
  }
  for (const name of namesIn(cachePath("projects"))) {
    const folder: unknown = read(cachePath("projects", name, "folder"));
    if (typeof folder === "string" && !existsSync(folder)) removeTree(cachePath("projects", name));
  }
}
