import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readJson, saveAtomically, writeError } from "../../driver/internal.ts";

/** Each process has a log of its own, because workers run at once. */
const OWN_LOG = `${randomUUID()}.jsonl`;

/** Not hidden, because a CI's upload leaves hidden files out. */
export const LEDGER_FOLDER = "baselines.ledger";

/** One check of a baseline. */
export interface Entry {
  baseline: string;
  /** The platform's folder that the baseline is in. */
  folder: string;
  time: number;
  /** Set if the check failed with a steady picture, which could become the baseline. */
  change?: { actual: string; diff?: string; summary: string };
  /** Set if the check wrote a baseline where there was none, which nobody has looked at yet. */
  isNew?: boolean;
  /** A new baseline's copy in the output folder, for a review on another machine. */
  copy?: string;
  /** Set if a review has rejected the run's picture. */
  isRejected?: boolean;
}

/** How a run ended: with the baselines that it left unused, or with the reason why that is not known. */
export type RunEnd = { startTime: number; unused: string[] } | { partial: string };

/** What the checks leave in the output folder for the `snapshots` command. */
export class Ledger {
  readonly #folder: string;
  readonly #runFile: string;

  constructor(outputDir: string) {
    this.#folder = join(outputDir, LEDGER_FOLDER);
    this.#runFile = join(this.#folder, "run");
  }

  exists(): boolean {
    return existsSync(this.#folder);
  }

  record(entry: Omit<Entry, "time">): void {
    const log = join(this.#folder, OWN_LOG);
    try {
      mkdirSync(this.#folder, { recursive: true });
      appendFileSync(log, `${JSON.stringify({ ...entry, time: Date.now() })}\n`);
    } catch (error) {
      throw writeError(log, error);
    }
  }

  /** The latest check of each baseline. */
  entries(): Entry[] {
    const logs = this.exists() ? readdirSync(this.#folder).filter((name) => name.endsWith(".jsonl")) : [];
    // What follows the last line break is nothing, or a line that a crash cut short.
    const lines = logs.flatMap((log) => readFileSync(join(this.#folder, log), "utf8").split("\n").slice(0, -1));
    const inOrder = lines.map((line): Entry => JSON.parse(line)).sort((a, b) => a.time - b.time);
    const latest = new Map(inOrder.map((entry) => [entry.baseline, entry]));
    return [...latest.values()].sort((a, b) => a.baseline.localeCompare(b.baseline));
  }

  beginRun(): void {
    rmSync(this.#runFile, { force: true });
  }

  endRun(end: RunEnd): void {
    saveAtomically(this.#runFile, JSON.stringify(end));
  }

  lastRun(): RunEnd | undefined {
    return existsSync(this.#runFile) ? readJson<RunEnd>(this.#runFile) : undefined;
  }
}
