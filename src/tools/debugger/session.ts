/** The `debug` command's state. It outlives the runs, and the page and the terminal are two views of it. */
import { Log } from "../../../driver/internal.ts";
import { handlerOf } from "../../plan/peer.ts";
import type { Pictures } from "../drive/pictures.ts";
import {
  type Handlers,
  initialState,
  type Send,
  type SessionCommands,
  type State,
  TIMELINE_LIMIT,
  type TimelineEntry,
  type Update,
} from "../drive/state.ts";
import { Run, type RunSetup } from "./run.ts";

export class DebugSession {
  readonly page = "debugger";
  state = initialState();
  readonly timeline = new Log<TimelineEntry>(TIMELINE_LIMIT);
  readonly pictures: Pictures;
  /** Resolves once it has quit and nothing of it runs. */
  readonly ended: Promise<void>;
  readonly #watchers = new Set<(update: Update) => void>();
  #plan: RunSetup["plan"];
  #run: Run | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #quitting = false;
  #end = () => {};

  readonly #handlers: Handlers<SessionCommands> = {
    restart: ({ target, test = target ? 0 : this.#plan.test, until }) => {
      this.#plan = { ...this.#plan, target: target ?? this.#plan.target, test, until };
      this.#restart();
    },
    approve: async (path) => {
      const baselines = this.#run?.baselines;
      await baselines?.approve(path);
      this.#apply({ state: { baselines: baselines?.views() ?? [] } });
    },
    quit: () => this.quit(),
  };

  constructor(private readonly setup: Omit<RunSetup, "onUpdate">) {
    this.#plan = setup.plan;
    this.pictures = setup.pictures;
    this.ended = new Promise((resolve) => (this.#end = resolve));
    this.#restart();
  }

  /** Returns the function that stops watching. */
  watch(watcher: (update: Update) => void): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  follow(tab: (update: Update) => void): () => void {
    tab({ fresh: true, state: this.state, timeline: this.timeline.all() });
    return this.watch(tab);
  }

  /** Waits until `holds`, or until the session ends. */
  until(holds: (state: State) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (!holds(this.state)) return;
        stop();
        resolve();
      };
      const stop = this.watch(check);
      void this.ended.then(resolve);
      check();
    });
  }

  readonly send: Send = (name, ...args) => this.command(name, args) as never;

  async command(name: string, args: unknown[]): Promise<unknown> {
    const own = handlerOf(this.#handlers, name);
    if (own) return own(...args);
    if (this.state.phase === "ended") throw new Error("The run has ended. Restart it to have an app again.");
    if (!this.#run?.worker) throw new Error("The app is still starting.");
    return this.#run.worker.command(name, args);
  }

  quit(): void {
    this.#quitting = true;
    void Promise.all([this.#run?.stop(), this.#turn]).then(this.#end);
  }

  #restart(): void {
    if (this.#quitting) return;
    const stopped = this.#run?.stop();
    const plan = this.#plan;
    this.#run = undefined;
    this.#apply({ fresh: true, state: { ...initialState(), tests: this.state.tests, chosen: plan.test } });
    this.#turn = Promise.all([stopped, this.#turn]).then(() => {
      if (this.#quitting || plan !== this.#plan) return;
      this.#run = new Run({ ...this.setup, plan, onUpdate: (update) => this.#apply(update) });
    });
  }

  #apply(update: Update): void {
    if (update.fresh) this.timeline.take();
    for (const entry of update.timeline ?? []) this.timeline.add(entry);
    this.state = { ...this.state, ...update.state };
    for (const watcher of [...this.#watchers]) watcher(update);
  }
}
