import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Cleanup, listOf, messageOf, SetupError, temporaryFolder } from "../../../driver/internal.ts";
import { Pictures } from "../../tools/drive/pictures.ts";
import { printable } from "../../tools/drive/terminal-text.ts";
import { findOutputs, placesOf } from "../../tools/review/places.ts";
import { changesIn, type Found, oneEach, rejectedIn, type Subject, writtenIn } from "../../tools/review/results.ts";
import { Review } from "../../tools/review/review.ts";
import { PageServer } from "../../ui/server.ts";
import { baselineStem, shown } from "../../visual/baseline-file.ts";
import { Ledger } from "../../visual/ledger.ts";
import { approve, prunable, prune, stemOf } from "../../visual/review.ts";
import { withoutScale } from "../../visual/scale.ts";
import { offer, PAGE_OPTIONS, portOf } from "../page.ts";
import { onSignal } from "../signals.ts";

export const usage = `Reviews, approves and prunes baselines, after a test run.

Usage: electrobun-driver snapshots [list]           Shows the changed and the unused baselines
       electrobun-driver snapshots review [FOLDER]  Opens a page to approve or reject each changed and new one
       electrobun-driver snapshots approve [name…]  Makes the last run's pictures the baselines: all, or those named
       electrobun-driver snapshots prune            Deletes the baselines that a full, passing run did not use

Options:
  --output FOLDER  The run's output folder, or a download of it from CI (default: the nearest test-results)
  --config FILE    The Playwright config, whose snapshotDir takes the pictures of a download
  --port N         For review: serve the page on this port of 127.0.0.1 (default: a free one)
  --no-open        For review: print the page's address, and start no browser`;

const ACTIONS = ["list", "review", "approve", "prune"];
const options = { output: { type: "string" }, config: { type: "string", short: "c" }, ...PAGE_OPTIONS } as const;

export async function run(argv: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: argv, allowPositionals: true, options });
  const [action = "list", ...names] = positionals;
  if (!ACTIONS.includes(action)) {
    throw new SetupError(`"snapshots" has no action "${action}". It has: ${listOf(ACTIONS)}.`);
  }
  const output = values.output ?? (action === "review" ? names.shift() : undefined);
  if (action !== "approve" && names.length > 0) throw new SetupError(`"snapshots ${action}" takes no names.`);
  if (action !== "review" && (values.port || values["no-open"]))
    throw new SetupError('--port and --no-open are for "snapshots review".');
  const places = () => placesOf(values.config);
  const outputs = await findOutputs(output, values.config);
  const ledger = new Ledger(outputs[0] as string);
  if (action === "prune") return pruneUnused(ledger);
  const changes = (await Promise.all(outputs.map((folder) => changesIn(folder, places)))).flat();
  const rejected = rejectedIn(outputs);
  for (const path of rejected) console.log(`Rejected in a review: ${printable(shown(path))}`);
  const none = `No ${rejected.length > 0 ? "other " : ""}baseline has changed`;
  if (action === "approve") return approveChanges(oneEach(changes), names, none);
  if (action === "list") return list(ledger, oneEach(changes), none);
  const own = await places();
  const subjects = oneEach([...changes, ...outputs.flatMap((folder) => writtenIn(folder, own))]);
  if (subjects.length > 0) return review(subjects, portOf(values.port), !values["no-open"]);
  console.log(`${none}, and none is new.`);
  return 0;
}

async function review(subjects: Subject[], port: number, open: boolean): Promise<number> {
  const cleanup = new Cleanup();
  try {
    const session = new Review(subjects, new Pictures(temporaryFolder(cleanup)));
    const server = new PageServer();
    server.serve(session);
    onSignal(cleanup, () => session.quit());
    await offer("The review", await server.listen(port, cleanup), open);
    await session.ended;
    const words = { approved: "Approved", rejected: "Rejected", open: "Not reviewed:" };
    for (const { path, verdict } of session.views) console.log(`${words[verdict ?? "open"]} ${path}`);
    if (session.views.some(({ verdict }) => verdict === "rejected"))
      console.log("A test fails until its rejected picture is mended in the app.");
    return session.views.every(({ verdict }) => verdict === "approved") ? 0 : 1;
  } finally {
    await cleanup.run();
  }
}

function list(ledger: Ledger, changes: Found[], none: string): number {
  console.log(
    changes.length > 0
      ? 'Changed (look with "electrobun-driver snapshots review", or accept with "snapshots approve [name…]"):'
      : `${none}.`,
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

async function approveChanges(changes: Found[], names: string[], none: string): Promise<number> {
  const chosen = new Set(names.length > 0 ? names.flatMap((name) => named(name, changes)) : changes);
  if (chosen.size === 0) console.log(`${none}.`);
  let status = 0;
  for (const change of chosen) {
    try {
      await approve(change.ledger, change);
      console.log(`Approved ${shown(change.baseline)}`);
    } catch (error) {
      console.error(`Did not approve ${stemOf(change)}. ${messageOf(error)}`);
      status = 1;
    }
  }
  return status;
}

/** A name is as in the test, as in the list, or the baseline's path. */
function named(name: string, changes: Found[]): Found[] {
  let found = changes.filter((change) => stemOf(change) === name || change.baseline === resolve(name));
  if (found.length === 0 && !/^[./]|\\/.test(name))
    found = changes.filter((change) => withoutScale(stemOf(change)) === baselineStem(name));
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
