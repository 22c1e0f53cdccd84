/** Runs the bodies of a suite's tests. It is bundled into the app's main process, and called through `app.evaluate`. */
import { mkdirSync } from "node:fs";
import { describeError } from "../../../driver/internal.ts";
import { makeContext, pause, Skip } from "./context.ts";
import type { Verdict } from "./index.ts";
import type { BodyEvent, RawTest, Sdk, SdkWindow, Turn } from "./shapes.ts";

export interface SuiteModule {
  allTests?: unknown;
}

interface Definition {
  id?: unknown;
  name?: unknown;
  run(context: object): unknown;
}

interface Run {
  events: BodyEvent[];
  /** Calls of `next` that wait for an event. */
  readers: (() => void)[];
  /** What the body waits for, oldest first. */
  asked: ((verdict: Verdict) => void)[];
  /** The body's `assert` and `fail`. */
  judges: WeakRef<object>[];
}

const runs: Run[] = [];

const FIELDS = ["id", "title", "name", "category", "description", "interactive", "apiSurface", "timeout"].concat([
  "playgroundRoute",
  "uiSelectors",
  "platformCaveats",
  "instructions",
]);

/** The suite's tests, or the names of its exports if `allTests` is no array. */
export function list(suite: SuiteModule): { tests?: (RawTest | null)[]; exports: string[] } {
  const describe = (test: Record<string, unknown> | null): RawTest | null => {
    if (typeof test !== "object" || test === null || Array.isArray(test)) return null;
    const fields = Object.fromEntries(FIELDS.map((name) => [name, test[name]]));
    return { fields, run: typeof test.run === "function" ? String(test.run) : undefined };
  };
  const { allTests } = suite;
  return { tests: Array.isArray(allTests) ? Array.from(allTests, describe) : undefined, exports: Object.keys(suite) };
}

/** Starts a test's body and returns the number of this run. `name` is its `id`, or in the Kitchen Sink its `name`. */
export function start(sdk: Sdk, suite: SuiteModule, index: number, title: string, name: unknown): number {
  const test = (suite.allTests as Definition[])[index];
  const run: Run = { events: [], readers: [], asked: [], judges: [] };
  let ended = false;
  const windows: SdkWindow[] = [];
  const urls = () => sdk.BrowserView.getAll().map(({ url }) => url ?? "");
  const report = (event: BodyEvent) => {
    run.events.push(event);
    for (const wake of run.readers.splice(0)) wake();
  };
  const ask = (turn: Turn) =>
    new Promise<Verdict>((resolve) => {
      run.asked.push(resolve);
      report({ kind: "waiting", turn, urls: urls() });
    });

  const begin = () => {
    if (!test || ![test.id, test.name].includes(name))
      throw new Error(`allTests[${index}] was "${title}" when the suite was listed, and is not in this launch.`);
    const context = makeContext({ sdk, title, windows, hasEnded: () => ended, report, ask });
    run.judges = [new WeakRef(context.assert), new WeakRef(context.fail)];
    return test.run(context);
  };

  // Under a suite's own runner an installer, an earlier run or an earlier test has made this folder.
  mkdirSync(sdk.Utils.paths.userData, { recursive: true });
  // Not at once: a dialog in the body would block the thread before this call has answered.
  void pause().then(async () => {
    try {
      await begin();
    } catch (error) {
      if (!(error instanceof Skip)) report({ kind: "failed", error: describeError(error) });
    }
    ended = true;
    try {
      for (const { id } of windows) sdk.BrowserWindow.getById(id)?.close();
    } finally {
      report({ kind: "ended", urls: urls() });
    }
  });
  return runs.push(run) - 1;
}

/** A run's events from number `from` on. With `wait`, there is at least one. */
export async function next(number: number, from: number, wait: boolean): Promise<BodyEvent[]> {
  const { events, readers } = runs[number] as Run;
  if (wait && events.length <= from) await new Promise<void>((resolve) => readers.push(resolve));
  return events.slice(from);
}

/** Answers the oldest thing that the body waits for. */
export function answer(number: number, verdict: Verdict): void {
  const resolve = runs[number]?.asked.shift();
  void pause().then(() => resolve?.(verdict));
}

/**
 * Waits, for `limit` ms at most, until nothing that the body left behind can still call `assert` or `fail`. That is so
 * once the two have been collected, whether a timer, a promise or a listener held them. Collection has no event.
 */
export async function outlast(number: number, limit: number): Promise<void> {
  const { judges, events } = runs[number] as Run;
  const deadline = process.uptime() + limit / 1000;
  for (let gap = 0; process.uptime() < deadline; gap = Math.min(2 * gap + 5, 100)) {
    // A WeakRef keeps its target until the job that last read it has ended.
    await pause(gap);
    (globalThis as { Bun?: { gc?(full: boolean): void } }).Bun?.gc?.(true);
    if (events.some(({ kind }) => kind === "failed") || judges.every((judge) => !judge.deref())) return;
  }
}
