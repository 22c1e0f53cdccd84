/** What can be done with baselines after a run: see what changed, approve it, and prune what no test uses. */
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { Picture, saveAtomically } from "../../driver/internal.ts";
import { readBaseline, shown } from "./baseline-file.ts";
import type { Entry, Ledger } from "./ledger.ts";
import { withoutScale } from "./scale.ts";

export type Change = Entry & Required<Pick<Entry, "change">>;

/** The failed checks whose picture is still there, and whose baseline has not been replaced since. */
export function changesOf(ledger: Ledger): Change[] {
  return ledger
    .entries()
    .filter((entry): entry is Change => !!entry.change && existsSync(entry.change.actual))
    .filter(({ baseline, time }) => !isTouchedSince(baseline, time));
}

/** A baseline's name as it stands in its folder. */
export function stemOf({ folder, baseline }: Entry): string {
  return relative(folder, baseline).split(sep).join("/").slice(0, -".png".length);
}

export async function approve(ledger: Pick<Ledger, "record">, { baseline, folder, change }: Change): Promise<void> {
  const actual = Picture.fromPng(readFileSync(change.actual), `The picture ${shown(change.actual)}`);
  // Decoding both refuses a damaged picture, and keeps a damaged baseline from being overwritten.
  await Promise.all([actual.pixels(), readBaseline(baseline)?.pixels()]);
  saveAtomically(baseline, await actual.png());
  ledger.record({ baseline, folder });
}

/** The PNGs that no check named, in the folders that some check used. Other platforms' folders are not looked at. */
export function unusedBaselines(entries: Entry[]): string[] {
  // On a disk that ignores case, a file that was renamed to other capitals is still in use.
  // So is one for a screen of another scale.
  const nameOf = (path: string) => withoutScale(path.toLowerCase());
  const used = new Set(entries.map(({ baseline }) => nameOf(baseline)));
  const folders = [...new Set(entries.map(({ folder }) => folder))].filter((folder) => existsSync(folder));
  return folders.flatMap(picturesIn).filter((path) => !used.has(nameOf(path)));
}

/** The unused baselines of the last run, if it was a full one, and otherwise why they are not known. */
export function prunable(ledger: Ledger): string[] | { unknown: string } {
  const run = ledger.lastRun();
  if (!run) return { unknown: 'the last run was filtered, was cut short, or was not "electrobun-driver test"' };
  if ("partial" in run) return { unknown: `the last run was not a full one: ${run.partial}` };
  // One that has arrived since the run began belongs to a test that the run did not have.
  const stillUnused = new Set(unusedBaselines(ledger.entries()));
  return run.unused.filter((path) => stillUnused.has(path) && !isTouchedSince(path, run.startTime));
}

export function prune(path: string): void {
  rmSync(path);
  if (readdirSync(dirname(path)).length === 0) rmdirSync(dirname(path));
}

function picturesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return picturesIn(path);
    return entry.isFile() && entry.name.endsWith(".png") ? [path] : [];
  });
}

function isTouchedSince(path: string, time: number): boolean {
  return Math.floor(statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > time;
}
