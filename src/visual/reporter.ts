import { parseArgs } from "node:util";
import type { FullConfig, FullResult, Reporter, Suite } from "@playwright/test/reporter";
import { focusedFile, hasGrep } from "../plan/left-out.ts";
import { Ledger } from "./ledger.ts";
import { unusedBaselines } from "./review.ts";

const VALUE = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
/** Playwright's flags that leave no test and no check out. Any other argument may. */
const HARMLESS = {
  config: { ...VALUE, short: "c" },
  workers: { ...VALUE, short: "j" },
  ...Object.fromEntries(
    [
      "reporter",
      "add-reporter",
      "output",
      "retries",
      "repeat-each",
      "timeout",
      "global-timeout",
      "trace",
      "tsconfig",
    ].map((name) => [name, VALUE]),
  ),
  ...Object.fromEntries(
    ["headed", "quiet", "fully-parallel", "forbid-only", "fail-on-flaky-tests", "pass-with-no-tests"].map((name) => [
      name,
      SWITCH,
    ]),
  ),
};

/** Notes which baselines a full run did not use, so that `electrobun-driver snapshots prune` can remove them. */
export default class BaselineReporter implements Reporter {
  #run?: { config: FullConfig; suite: Suite; ledgers: Ledger[] };

  printsToStdio(): boolean {
    return false;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    const ledgers = [...new Set(config.projects.map(({ outputDir }) => outputDir))].map((folder) => new Ledger(folder));
    for (const ledger of ledgers) ledger.beginRun();
    this.#run = { config, suite, ledgers };
  }

  onEnd({ status, startTime }: FullResult): void {
    if (!this.#run) return;
    const { config, suite, ledgers } = this.#run;
    const used = ledgers.filter((ledger) => ledger.exists());
    if (used.length === 0) return;
    const partial = whyPartial(config, suite) ?? (status === "passed" ? undefined : "it did not pass");
    const entries = used.flatMap((ledger) => ledger.entries()).filter(({ time }) => time >= startTime.getTime());
    const end = partial ? { partial } : { startTime: startTime.getTime(), unused: unusedBaselines(entries) };
    for (const ledger of used) ledger.endRun(end);
  }
}

function whyPartial(config: FullConfig, suite: Suite): string | undefined {
  if (config.shard) return "it was one shard";
  if (hasGrep(config) || mayFilter(config.argv)) return "it was filtered";
  if (config.projects.some(({ ignoreSnapshots }) => ignoreSnapshots)) return "it ignored snapshots";

  const tests = suite.allTests();
  // A test that stops early, even as expected, does not reach its later baselines.
  const cut = tests.find(({ results }) => results.at(-1)?.status !== "passed");
  if (cut)
    return `"${cut.title}" ${(cut.results.at(-1)?.status ?? "skipped") === "skipped" ? "was skipped" : "did not pass"}`;
  const focused = focusedFile(suite);
  return focused && `${focused} has ".only"`;
}

function mayFilter(argv: string[]): boolean {
  const args = argv.slice(argv.indexOf("test") + 1).filter((arg) => !/^(-u|--update-snapshots(=.*)?)$/.test(arg));
  try {
    parseArgs({ args, options: HARMLESS });
    return false;
  } catch {
    return true;
  }
}
