/** `test --coverage`, and the report of one run or of several shards. */
import { existsSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import libReport from "istanbul-lib-report";
import reports from "istanbul-reports";
import { Cleanup, COVERAGE_VARIABLE, SetupError, temporaryFolder } from "../../../driver/internal.ts";
import { mergeParts, writePart } from "./parts.ts";

export const REPORT = "coverage";
const PART = /^part-(\d+)-of-(\d+)\.json$/;

/** The parts in these folders, at any depth. */
export function partsIn(folders: string[]): string[] {
  return folders.flatMap((folder) => {
    const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    return names.filter((name) => PART.test(basename(name))).map((name) => join(folder, name));
  });
}

function missingShards(parts: string[]): string[] {
  const have = parts.map((part) => basename(part).replace(PART, "$1/$2"));
  const totals = new Set(have.map((shard) => Number(shard.split("/")[1])));
  const all = [...totals].flatMap((total) => Array.from({ length: total }, (_, index) => `${index + 1}/${total}`));
  return all.filter((shard) => !have.includes(shard));
}

/** Writes `lcov.info` and the HTML report. Returns whether the parts were complete and of today's source. */
export function writeReport(parts: string[]): boolean {
  const { merged, stale } = mergeParts(parts);
  rmSync(join(REPORT, "lcov-report"), { recursive: true, force: true });
  const context = libReport.createContext({ dir: REPORT, coverageMap: merged });
  for (const kind of ["lcov", "text-summary"] as const) reports.create(kind).execute(context);
  const missing = missingShards(parts);
  if (stale.length > 0) console.log(`Left out, because they changed after they were counted: ${stale.join(", ")}.`);
  if (missing.length > 0) console.log(`The report lacks these shards: ${missing.join(", ")}.`);
  console.log(`Coverage is in ${join(REPORT, "lcov.info")} and ${join(REPORT, "lcov-report", "index.html")}.`);
  return stale.length + missing.length === 0;
}

/** Runs tests with these variables added, and reports. `args` are Playwright's. */
export async function withCoverage(
  args: string[],
  run: (env: Record<string, string>) => Promise<number>,
): Promise<number> {
  const [, shard = "1", total = "1"] = /(?:^| )--shard[= ](\d+)\/(\d+)/.exec(args.join(" ")) ?? [];
  const part = join(REPORT, "parts", `part-${shard}-of-${total}.json`);
  const cleanup = new Cleanup();
  try {
    const counted = temporaryFolder(cleanup);
    const status = await run({ [COVERAGE_VARIABLE]: counted });
    if (status > 1) return status;
    // The other shards of this run stay, and are merged.
    for (const old of partsIn([dirname(part)])) if (old === part || !old.endsWith(`-of-${total}.json`)) rmSync(old);
    if (await writePart(counted, part)) writeReport(partsIn([dirname(part)]));
    else if (status === 0 && total === "1")
      throw new SetupError("There is no coverage to report: no test launched a project.");
    return status;
  } finally {
    await cleanup.run();
  }
}
