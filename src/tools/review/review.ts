/** The baselines of one review, and the verdict on each. A verdict can be changed for as long as the review lasts. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { saveAtomically } from "../../../driver/internal.ts";
import { handlerOf } from "../../plan/peer.ts";
import type { Served } from "../../ui/server.ts";
import { shown } from "../../visual/baseline-file.ts";
import { approve, stemOf } from "../../visual/review.ts";
import type { Pictures } from "../drive/pictures.ts";
import type { Handlers } from "../drive/state.ts";
import type { Subject } from "./results.ts";
import type { ReviewCommands, ReviewItem, Verdict } from "./shapes.ts";

interface Item {
  subject: Subject;
  view: ReviewItem;
  /** The baseline before the run, and as this review last saw it. */
  before?: Buffer;
  current?: Buffer;
}

const bytesOf = (path?: string) => (path && existsSync(path) ? readFileSync(path) : undefined);
const same = (a?: Buffer, b?: Buffer) => (a && b ? a.equals(b) : a === b);

export class Review implements Served<ReviewItem[]> {
  readonly page = "review";
  readonly ended: Promise<void>;
  readonly #items: Item[];
  readonly #tabs = new Set<(items: ReviewItem[]) => void>();
  #turn: Promise<unknown> = Promise.resolve();
  #end = () => {};

  constructor(
    subjects: Subject[],
    readonly pictures: Pictures,
  ) {
    this.ended = new Promise((resolve) => (this.#end = resolve));
    this.#items = subjects.map((subject) => this.#itemOf(subject));
  }

  get views(): ReviewItem[] {
    return this.#items.map(({ view }) => view);
  }

  follow(tab: (items: ReviewItem[]) => void): () => void {
    tab(this.views);
    this.#tabs.add(tab);
    return () => void this.#tabs.delete(tab);
  }

  command(name: string, args: unknown[]): unknown {
    const handlers: Handlers<ReviewCommands> = {
      decide: (index, verdict, seen) => {
        const decided = this.#turn.then(() => this.#decide(index, verdict, seen));
        this.#turn = decided.catch(() => {});
        return decided;
      },
      quit: () => this.quit(),
    };
    const handler = handlerOf(handlers, name);
    if (!handler) throw new Error(`There is no command "${name}".`);
    return handler(...args);
  }

  quit(): void {
    void this.#turn.then(this.#end);
  }

  #itemOf(subject: Subject): Item {
    const { baseline, folder, change, from, isDisputed } = subject;
    const keep = (png?: Buffer) => png && this.pictures.keep(this.pictures.add(png));
    const current = bytesOf(baseline);
    const before = change && current;
    // The difference that a download brings is from the baseline that its run had.
    const isOther = from && !same(bytesOf(from.expected), before);
    const view: ReviewItem = {
      ...{ name: stemOf(subject), platform: basename(folder), path: shown(baseline) },
      summary: change?.summary ?? "The run has written it. Rejecting it deletes the file.",
      warnings: [
        ...(isOther ? ["That run had another baseline than this project has now. Are both at the same commit?"] : []),
        ...(isDisputed ? ["The shards took different pictures for this baseline. This is the latest."] : []),
      ],
      pictures: {
        expected: keep(before),
        actual: keep(change ? bytesOf(change.actual) : current) as string,
        diff: isOther ? undefined : keep(bytesOf(change?.diff)),
      },
    };
    return { subject, view, before, current };
  }

  async #decide(index: number, verdict: Verdict, seen: Verdict | null): Promise<void> {
    const item = this.#items[index];
    if (!item || !["approved", "rejected"].includes(verdict)) throw new Error("That is no verdict on a baseline.");
    const { subject, view, before } = item;
    const { ledger, baseline, folder } = subject;
    if ((view.verdict ?? null) !== seen) throw new Error(`${view.path} has just been ${view.verdict} in another tab.`);
    if (!same(bytesOf(baseline), item.current))
      throw new Error(`${view.path} has changed since this review began, and is left as it is.`);
    if (verdict === "approved") {
      // The picture that was on show, whatever a later run has left in the output folder.
      const actual = join(this.pictures.folder, view.pictures.actual);
      await approve(ledger, { ...subject, change: { actual, summary: view.summary } });
    } else {
      if (!before) rmSync(baseline, { force: true });
      else if (!same(before, item.current)) saveAtomically(baseline, before);
      ledger.record({ baseline, folder, isRejected: true });
    }
    item.current = bytesOf(baseline);
    view.verdict = verdict;
    for (const tab of this.#tabs) tab(this.views);
  }
}
