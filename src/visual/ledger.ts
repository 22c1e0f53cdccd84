import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { saveAtomically } from "../../driver/capture/save.ts";
import { readJson } from "../../driver/host/files.ts";
import { digest } from "./baseline-file.ts";

/** The latest check of one baseline. */
export interface Entry {
  baseline: string;
  /** The platform's folder that the baseline is in. */
  folder: string;
  time: number;
  /** Set if the check failed with a steady picture, which could become the baseline. */
  change?: { actual: string; diff?: string; summary: string };
}

/** How a run ended: with the baselines that it left unused, or with the reason why that is not known. */
export type RunEnd = { startTime: number; unused: string[] } | { partial: string };

/** What the checks leave in the output folder for the `snapshots` command. A file each, because workers run at once. */
export class Ledger {
  readonly #folder: string;
  readonly #runFile: string;

  constructor(outputDir: string) {
    this.#folder = join(outputDir, ".baselines");
    this.#runFile = join(this.#folder, "run");
  }

  exists(): boolean {
    return existsSync(this.#folder);
  }

  record(entry: Omit<Entry, "time">): void {
    saveAtomically(
      join(this.#folder, `${digest(entry.baseline)}.json`),
      JSON.stringify({ ...entry, time: Date.now() }),
    );
  }

  entries(): Entry[] {
    const names = this.exists() ? readdirSync(this.#folder).filter((name) => name.endsWith(".json")) : [];
    const entries = names.map((name) => readJson<Entry>(join(this.#folder, name)));
    return entries.sort((a, b) => a.baseline.localeCompare(b.baseline));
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
