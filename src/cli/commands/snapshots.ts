import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { upwards } from "../../../driver/host/files.ts";
import { listOf, messageOf, SetupError } from "../../../driver/utils/errors.ts";
import { baselineStem, shown } from "../../visual/baseline-file.ts";
import { Ledger } from "../../visual/ledger.ts";
import { approve, type Change, changesOf, prunable, prune, stemOf } from "../../visual/review.ts";

export const usage = `Lists, approves and prunes baselines, after a test run.

Usage: electrobun-driver snapshots [list]           Shows the changed and the unused baselines
       electrobun-driver snapshots approve [name…]  Makes the last run's pictures the baselines: all, or those named
       electrobun-driver snapshots prune            Deletes the baselines that a full, passing run did not use

Options:
  --output FOLDER  The run's output folder (default: the nearest test-results)`;

export async function run(argv: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args: argv,
    allowPositionals: true,
    options: { output: { type: "string" } },
  });
  const [action = "list", ...names] = positionals;
  if (!["list", "approve", "prune"].includes(action)) {
    throw new SetupError(`"snapshots" has no action "${action}". It has: list, approve, prune.`);
  }
  if (action !== "approve" && names.length > 0) throw new SetupError(`"snapshots ${action}" takes no names.`);
  const ledger = findLedger(values.output);
  if (action === "approve") return approveChanges(ledger, names);
  return action === "prune" ? pruneUnused(ledger) : list(ledger);
}

function findLedger(output: string | undefined): Ledger {
  const folders = output
    ? [resolve(output)]
    : [...upwards(process.cwd())].map((folder) => join(folder, "test-results"));
  const ledger = folders.map((folder) => new Ledger(folder)).find((candidate) => candidate.exists());
  if (ledger) return ledger;
  throw new SetupError(
    `No run has checked a baseline in ${folders[0]}. Run "electrobun-driver test" first, or name the run's output folder with --output.`,
  );
}

function list(ledger: Ledger): number {
  const changes = changesOf(ledger);
  console.log(
    changes.length > 0
      ? 'Changed (accept with "electrobun-driver snapshots approve [name…]"):'
      : "No baseline has changed.",
  );
  for (const entry of changes) {
    const { summary, actual, diff } = entry.change;
    const lines = [...summary.split("\n"), `baseline: ${shown(entry.baseline)}`, `actual:   ${shown(actual)}`];
    if (diff) lines.push(`diff:     ${shown(diff)}`);
    console.log([`  ${stemOf(entry)}`, ...lines.map((line) => `    ${line}`)].join("\n"));
  }
  const unused = prunable(ledger);
  if ("unknown" in unused) console.log(`Unused baselines are not known, because ${unused.unknown}.`);
  else if (unused.length === 0) console.log("No baseline is unused.");
  else console.log(['Unused (delete with "electrobun-driver snapshots prune"):', ...unused.map(shown)].join("\n  "));
  return 0;
}

async function approveChanges(ledger: Ledger, names: string[]): Promise<number> {
  const changes = changesOf(ledger);
  const chosen = new Set(names.length > 0 ? names.flatMap((name) => named(name, changes)) : changes);
  if (chosen.size === 0) console.log("No baseline has changed.");
  let status = 0;
  for (const change of chosen) {
    try {
      await approve(ledger, change);
      console.log(`Approved ${shown(change.baseline)}`);
    } catch (error) {
      console.error(`Did not approve ${stemOf(change)}. ${messageOf(error)}`);
      status = 1;
    }
  }
  return status;
}

/** A name is as in the test, as in the list, or the baseline's path. */
function named(name: string, changes: Change[]): Change[] {
  let found = changes.filter((change) => stemOf(change) === name || change.baseline === resolve(name));
  if (found.length === 0 && !/^[./]|\\/.test(name))
    found = changes.filter((change) => stemOf(change) === baselineStem(name));
  if (found.length > 0) return found;
  throw new SetupError(`No baseline "${name}" has changed. Changed: ${listOf(changes.map(stemOf), "none")}.`);
}

function pruneUnused(ledger: Ledger): number {
  const unused = prunable(ledger);
  if ("unknown" in unused) {
    throw new SetupError(
      `Nothing was pruned, because ${unused.unknown}. Only "electrobun-driver test" with no filter, where every test passes, shows which baselines are unused.`,
    );
  }
  if (unused.length === 0) console.log("No baseline is unused.");
  for (const path of unused) {
    prune(path);
    console.log(`Deleted ${shown(path)}`);
  }
  return 0;
}
