/** Reads a run's output folder, which may have been made on another machine and downloaded. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isInside, messageOf, SetupError } from "../../../driver/internal.ts";
import { type Entry, Ledger } from "../../visual/ledger.ts";
import { type Change, changesOf } from "../../visual/review.ts";
import type { Places } from "./places.ts";

const PLATFORM = /^[a-z\d]+-[a-z\d]+$/;
const NAME_PART = /^[\w~-]+(\.[\w~-]+)*$/;

/** A baseline to be judged, with paths of this machine. */
export interface Subject extends Entry {
  /** Takes the verdict. */
  ledger: Pick<Ledger, "record">;
  /** Set for a downloaded one: the baseline as that run had it, if it had one. */
  from?: { expected?: string };
  /** Set if another run in the folder took another picture for it. */
  isDisputed?: boolean;
}

export type Found = Subject & Change;

const partsOf = (path: string) => path.split(/[\\/]/);
const isIn = (folder: string, path: string) => existsSync(path) && isInside(realpathSync(folder), realpathSync(path));

/** The file in `output` that ends as `path` does. */
function downloadedFile(output: string, path: string): string | undefined {
  const parts = partsOf(path);
  return parts.map((_, start) => join(output, ...parts.slice(start))).find((file) => isIn(output, file));
}

/** A download is not trusted with a path: it only names a platform's folder and a PNG in it. */
function localBaseline({ folder, baseline }: Entry, { snapshotDirs }: Places): Pick<Entry, "folder" | "baseline"> {
  const above = partsOf(folder);
  const name = partsOf(baseline).slice(above.length);
  const platform = above.pop() ?? "";
  if (!PLATFORM.test(platform) || !name.at(-1)?.endsWith(".png") || !name.every((part) => NAME_PART.test(part)))
    throw new Error(`${JSON.stringify(baseline)} is not the path of a baseline`);
  const sameEnding = (own: string) =>
    [...partsOf(own).reverse(), null].findIndex((part, index) => part !== above.at(-1 - index));
  const best = snapshotDirs.toSorted((a, b) => sameEnding(b) - sameEnding(a))[0];
  if (!best)
    throw new SetupError("These results are from another place. Run the command in the project that they are for.");
  return { folder: join(best, platform), baseline: join(best, platform, ...name) };
}

async function read(output: string, places: () => Promise<Places>): Promise<Found[]> {
  const ledger = new Ledger(output);
  const entries = ledger.entries();
  const found: Found[] = changesOf(ledger).flatMap((one) =>
    isIn(output, one.change.actual) ? { ...one, ledger } : [],
  );
  for (const entry of entries) {
    const taken = entry.change?.actual ?? entry.copy;
    const actual = taken && !isIn(output, taken) && downloadedFile(output, taken);
    if (!actual || (!entry.change && isWritten(entry, await places()))) continue;
    const local = localBaseline(entry, await places());
    // A verdict on it is recorded under its path on this machine.
    if (entries.some((other) => other !== entry && other.baseline === local.baseline)) continue;
    const beside = (role: string) => [actual.replace(/actual\.png$/, `${role}.png`)].find((file) => isIn(output, file));
    const change = {
      actual,
      diff: beside("diff"),
      summary: String(entry.change?.summary ?? "It has no baseline yet."),
    };
    found.push({ ...entry, ...local, change, ledger, from: { expected: beside("expected") } });
  }
  return found;
}

export async function changesIn(output: string, places: () => Promise<Places>): Promise<Found[]> {
  return read(output, places).catch((error) => {
    throw error instanceof SetupError
      ? error
      : new SetupError(`Could not read the results in ${output}: ${messageOf(error)}.`);
  });
}

function isWritten({ isNew, change, folder, baseline }: Entry, { project, snapshotDirs }: Places): boolean {
  const isOurs = isInside(project, folder) || snapshotDirs.includes(dirname(resolve(folder)));
  return Boolean(
    isNew && !change && isOurs && baseline.endsWith(".png") && existsSync(folder) && isIn(folder, baseline),
  );
}

/** The baselines that the run wrote in this project where there were none, and that nobody has judged. */
export function writtenIn(output: string, places: Places): Subject[] {
  const ledger = new Ledger(output);
  return ledger.entries().flatMap((entry) => (isWritten(entry, places) ? { ...entry, ledger } : []));
}

export function rejectedIn(outputs: string[]): string[] {
  const entries = outputs.flatMap((output) => new Ledger(output).entries());
  return [...new Set(entries.flatMap(({ isRejected, baseline }) => (isRejected ? baseline : [])))];
}

/** One for each baseline, from the latest of the shards that checked it. Its verdict goes to them all. */
export function oneEach<One extends Subject>(subjects: One[]): One[] {
  const pictureOf = ({ change, baseline }: Subject) => readFileSync(change?.actual ?? baseline);
  return [...new Set(subjects.map(({ baseline }) => baseline))].map((baseline) => {
    const all = subjects.filter((one) => one.baseline === baseline).sort((a, b) => b.time - a.time);
    const [latest, ...others] = all as [One, ...One[]];
    const record: Ledger["record"] = (entry) => {
      for (const { ledger } of all) ledger.record(entry);
    };
    const isDisputed = others.some((other) => !pictureOf(other).equals(pictureOf(latest)));
    return { ...latest, ledger: { record }, isDisputed };
  });
}
