/** Decides whether a build may be used again. It never outlives the run that made it, nor a change to its inputs. */
import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { isAlive, removeTree } from "../host/kill.ts";

// A build can depend on anything, from the environment to a sibling package, so each run makes its own. Workers
// inherit the name of the run, and share it.
process.env.ELECTROBUN_DRIVER_RUN ||= `${process.pid}-${randomBytes(4).toString("hex")}`;
export const RUN = process.env.ELECTROBUN_DRIVER_RUN;

const NOT_SOURCE = /^(node_modules|\.git|\.hutch|build|artifacts|snapshots|test-results|(playwright|blob)-report)$/;

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

/** Changes when any of these files, or a file in any of these folders, does. */
export function fingerprint(paths: string[]): string {
  const seen = new Set<string>();
  const describe = (path: string): unknown => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return [stats?.mtimeMs, stats?.size];
    // A link can lead back up the tree.
    if (seen.size === seen.add(`${stats.dev}:${stats.ino}`).size) return null;
    return readdirSync(path)
      .map((name) => NOT_SOURCE.test(name) || [name, describe(join(path, name))])
      .filter((entry) => entry !== true);
  };
  return digest(paths.map(describe));
}

export function removeEndedRuns(folder: string): void {
  for (const run of existsSync(folder) ? readdirSync(folder) : []) {
    if (run !== RUN && !isAlive(Number.parseInt(run, 10))) removeTree(join(folder, run));
  }
}
