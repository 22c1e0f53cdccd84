/** The `debug` command's state. It outlives the runs, and the page and the terminal are two views of it. */
import { Log, messageOf } from "../../../driver/internal.ts";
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
import { trySpec } from "../drive/try-spec.ts";
import { Run, type RunSetup } from "./run.ts";

/** A run, and what it has reported. */
interface Take {
  plan: RunSetup["plan"];
  state: State;
  timeline: Log<TimelineEntry>;
  run?: Run;
  /** Stops the run of its saved recording. */
  trial?: AbortController;
}

export class DebugSession {
  readonly page = "debugger";
  readonly pictures: Pictures;
  /** Resolves once it has quit and nothing of it runs. */
  readonly ended: Promise<void>;
  readonly #watchers = new Set<(update: Update) => void>();
  #shown: Take;
  /** The recording that is being stepped through. Its app stays open, so that it can go on. */
  #parked: Take | undefined;
  /** Resolves once the runs that were stopped are gone. */
  #stopped: Promise<unknown> = Promise.resolve();
  #quitting = false;
  #end = () => {};

  readonly #handlers: Handlers<SessionCommands> = {
    restart: ({ test, until }) => {
      const { plan, state } = this.#shown;
      const chosen = (test === undefined ? state.chosen : state.tests[test]) ?? plan.test;
      this.#stop(this.#shown);
      this.#start({ ...plan, test: chosen, until }, { tests: state.tests, chosen });
    },
    save: () => this.#save(this.#shown),
    stepThrough: () => {
      const { plan, state } = this.#shown;
      if (!state.script?.savedAs) throw new Error("Save the recording first.");
      this.#parked = this.#shown;
      this.#start({ pictures: plan.pictures, target: state.script.savedAs });
    },
    backToRecording: () => {
      const parked = this.#parked;
      if (!parked) return;
      this.#stop(this.#shown);
      this.#parked = undefined;
      this.#show(parked);
    },
    approve: async (path) => {
      const take = this.#shown;
      await take.run?.baselines?.approve(path);
      this.#apply(take, { state: { baselines: take.run?.baselines?.views() ?? [] } });
    },
    quit: () => this.quit(),
  };

  constructor(private readonly setup: Omit<RunSetup, "onUpdate">) {
    this.pictures = setup.pictures;
    this.ended = new Promise((resolve) => (this.#end = resolve));
    this.#shown = this.#start(setup.plan);
  }

  get state(): State {
    return this.#shown.state;
  }

  get timeline(): TimelineEntry[] {
    return this.#shown.timeline.all();
  }

  /** Returns the function that stops watching. */
  watch(watcher: (update: Update) => void): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }

  follow(tab: (update: Update) => void): () => void {
    tab({ fresh: true, state: this.state, timeline: this.timeline });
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
    return own ? own(...args) : this.#worker().command(name, args);
  }

  quit(): void {
    this.#quitting = true;
    for (const take of [this.#shown, this.#parked]) if (take) this.#stop(take);
    void this.#stopped.then(this.#end);
  }

  #worker() {
    const { state, run } = this.#shown;
    if (state.phase === "ended") throw new Error("The run has ended. Restart it to have an app again.");
    if (!run?.worker) throw new Error("The app is still starting.");
    return run.worker;
  }

  async #save(take: Take): Promise<void> {
    const path = (await this.#worker().command("write", [])) as string;
    take.trial?.abort();
    take.trial = new AbortController();
    const { signal } = take.trial;
    this.#apply(take, { state: { trial: "running" } });
    const tried = trySpec(path, this.setup.args, { env: this.setup.env, serversRun: true, signal });
    signal.addEventListener("abort", () => (this.#stopped = Promise.allSettled([this.#stopped, tried])));
    const trial = await tried.catch((error) => ({ passed: false, output: messageOf(error) }));
    if (!signal.aborted) this.#apply(take, { state: { trial } });
  }

  #stop({ run, trial }: Take): void {
    trial?.abort();
    this.#stopped = Promise.all([this.#stopped, run?.stop()]);
  }

  #start(plan: Take["plan"], known: Partial<State> = {}): Take {
    const serversRun = this.#parked !== undefined;
    const state = { ...initialState(), ...known, hasRecording: serversRun };
    const take: Take = { plan, state, timeline: new Log(TIMELINE_LIMIT) };
    this.#show(take);
    void this.#stopped.then(() => {
      if (this.#quitting || take !== this.#shown) return;
      take.run = new Run({ ...this.setup, plan, serversRun, onUpdate: (update) => this.#apply(take, update) });
    });
    return take;
  }

  #show(take: Take): void {
    this.#shown = take;
    this.#tell({ fresh: true, state: take.state, timeline: this.timeline });
  }

  #apply(take: Take, update: Update): void {
    for (const entry of update.timeline ?? []) take.timeline.add(entry);
    take.state = { ...take.state, ...update.state };
    if (take === this.#shown) this.#tell(update);
  }

  #tell(update: Update): void {
    for (const watcher of [...this.#watchers]) watcher(update);
  }
}
