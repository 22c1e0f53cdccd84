/** A part is the coverage of one run or shard, mapped to its source. Its paths are relative, so it can change machines. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import libCoverage, { type CoverageMap, type FileCoverageData } from "istanbul-lib-coverage";
import sourceMaps from "istanbul-lib-source-maps";
import { isInstalled, readJson, replaceFile, SetupError } from "../../../driver/internal.ts";

interface Part {
  version: 1;
  files: { source: string; coverage: FileCoverageData }[];
}

const isOwn = (path: string) => !isInstalled(path) && existsSync(path);
const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

/** The same on a system that checks files out with other line endings. */
function digestOf(file: string): string {
  return createHash("sha256").update(readFileSync(file, "utf8").replaceAll("\r\n", "\n")).digest("hex");
}

/** Adds up what the launches of a run have left in `counted`. Returns false if there was none. */
export async function writePart(counted: string, file: string): Promise<boolean> {
  const maps = new Map(
    namesIn(join(counted, "maps")).map((name) => [name, readJson<FileCoverageData>(join(counted, "maps", name))]),
  );
  for (const name of namesIn(join(counted, "counts"))) {
    // The last line is empty, or was cut by a worker's end.
    for (const line of readFileSync(join(counted, "counts", name), "utf8")
      .split("\n")
      .slice(0, -1)) {
      const [map, { s, f, b }]: [string, FileCoverageData] = JSON.parse(line);
      const total = maps.get(map) as FileCoverageData;
      for (const key in total.s) total.s[key] = (total.s[key] ?? 0) + (s[key] ?? 0);
      for (const key in total.f) total.f[key] = (total.f[key] ?? 0) + (f[key] ?? 0);
      for (const key in total.b) total.b[key] = (total.b[key] ?? []).map((count, at) => count + (b[key]?.[at] ?? 0));
    }
  }
  const all = libCoverage.createCoverageMap();
  for (const data of maps.values()) all.addFileCoverage(data);
  const mapped = await sourceMaps.createSourceMapStore().transformCoverage(all);
  const files = mapped
    .files()
    .filter(isOwn)
    .map((path) => ({
      source: digestOf(path),
      coverage: { ...mapped.fileCoverageFor(path).data, path: relative(".", path).replaceAll(sep, "/") },
    }));
  replaceFile(file, JSON.stringify({ version: 1, files } satisfies Part));
  return maps.size > 0;
}

/** `stale` are the files that have changed since a part counted them. Those counts are left out. */
export function mergeParts(parts: string[]): { merged: CoverageMap; stale: string[] } {
  const merged = libCoverage.createCoverageMap();
  const stale = new Set<string>();
  for (const part of parts) {
    const { version, files } = readJson<Part>(part);
    if (version !== 1 || !Array.isArray(files))
      throw new SetupError(`${part} is not a part that "test --coverage" wrote.`);
    for (const { source, coverage } of files) {
      const path = resolve(coverage.path);
      if (existsSync(path) && digestOf(path) === source) merged.addFileCoverage({ ...coverage, path });
      else stale.add(coverage.path);
    }
  }
  return { merged, stale: [...stale] };
}
