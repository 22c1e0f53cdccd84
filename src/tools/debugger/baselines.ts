import { existsSync, readFileSync } from "node:fs";
import { shown } from "../../visual/baseline-file.ts";
import { Ledger } from "../../visual/ledger.ts";
import { approve, type Change, changesOf } from "../../visual/review.ts";
import type { Pictures } from "../drive/pictures.ts";
import type { BaselineView } from "../drive/state.ts";

/** The baselines that have failed in one run. */
export class Baselines {
  readonly #ledger: Ledger;
  readonly #since = Date.now();
  readonly #failed = new Map<string, { change: Change; view: BaselineView }>();

  constructor(
    outputDir: string,
    private readonly pictures: Pictures,
  ) {
    this.#ledger = new Ledger(outputDir);
  }

  views(): BaselineView[] {
    const copy = (path?: string) =>
      path && existsSync(path) ? this.pictures.keep(this.pictures.add(readFileSync(path))) : undefined;
    for (const change of changesOf(this.#ledger)) {
      const path = shown(change.baseline);
      if (change.time < this.#since || this.#failed.get(path)?.change.time === change.time) continue;
      const { actual, diff, summary } = change.change;
      const pictures = { expected: copy(change.baseline), actual: copy(actual) as string, diff: copy(diff) };
      this.#failed.set(path, { change, view: { path, summary, pictures, approved: false } });
    }
    return [...this.#failed.values()].map(({ view }) => view);
  }

  async approve(path: string): Promise<void> {
    const failed = this.#failed.get(path);
    if (!failed) throw new Error(`The baseline ${path} has not failed in this run.`);
    await approve(this.#ledger, failed.change);
    failed.view = { ...failed.view, approved: true };
  }
}
