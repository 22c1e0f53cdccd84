/** The queue of a script's steps. It lets them go one by one, or until a goal. */

import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Pausing } from "../../../test/debug/current.ts";
import type { Step, StepMark } from "../../drive/state.ts";
import { markOf } from "../../drive/summary.ts";

export interface Turn extends Pausing {
  step: Step;
}

export interface StepperHost {
  /** Runs before a turn goes or pauses. */
  prepare(turn: Turn, pausing: boolean): Promise<void>;
  /** Whether something has gone wrong that has not been shown yet. */
  hasNewFailure(): boolean;
  /** Whether any step is kept waiting. */
  onHolding(holding: boolean): void;
  onChange(): void;
}

type Waiting = Turn & { go(): void; abort(error: Error): void };

/** How long a step that has just been let go may take before the pause at the next is announced. */
const SETTLE_MS = 300;

export class Stepper {
  paused = false;
  /** How many pauses have begun. */
  pauses = 0;
  readonly #begun: Turn[] = [];
  #queue: Waiting[] = [];
  readonly #running = new Set<Promise<unknown>>();
  readonly #doneByHand = new WeakSet<object>();
  #goal: (step: Step) => boolean;
  #wake = (_resumed: boolean) => {};
  #pauseEnd = Promise.resolve(true);
  #pumping = false;
  #over = false;

  constructor(
    private readonly host: StepperHost,
    until?: StepMark,
  ) {
    this.#goal = (step) =>
      !until ||
      isDeepStrictEqual(
        markOf(
          step,
          this.turns.map((turn) => turn.step),
        ),
        until,
      );
  }

  get turns(): Turn[] {
    return [...this.#begun, ...this.#queue].filter(({ unlisted }) => !unlisted);
  }

  get next(): Turn | undefined {
    return this.#queue[0];
  }

  /** Resolves when the turn may go, or has been taken out of the queue by `skip`. */
  wait(turn: Turn): Promise<void> {
    if (this.#over) return Promise.resolve();
    if (turn.subject && this.#doneByHand.has(turn.subject)) {
      turn.step.state = "byHand";
      return Promise.resolve(this.note(turn));
    }
    return new Promise((go, abort) => {
      const waiting = Object.assign(turn, { go, abort });
      this.#setQueue(turn.urgent ? [waiting, ...this.#queue] : [...this.#queue, waiting]);
      if (turn.urgent) this.#interrupt(false);
      this.host.onChange();
      void this.#pump();
    });
  }

  /** Lists a step that could not be held up. */
  note(turn: Turn): void {
    this.#begun.push(turn);
    this.host.onChange();
  }

  track(work: Promise<unknown>): void {
    const done: Promise<unknown> = work.catch(() => {}).then(() => this.#running.delete(done));
    this.#running.add(done);
  }

  /** Lets the next step go, and pauses before the first after it that `goal` accepts. */
  resume(goal: (step: Step) => boolean): void {
    this.#goal = goal;
    this.#interrupt(true);
  }

  /** Resolves once no pause is on. */
  async unpaused(): Promise<void> {
    while (this.paused) await this.#pauseEnd;
  }

  /** The person has done what the steps about `subject` were to do. */
  skip(subject: object): void {
    this.#doneByHand.add(subject);
    for (const turn of this.#queue.filter((waiting) => waiting.subject === subject)) {
      turn.step.state = "byHand";
      if (turn === this.next) this.#interrupt(false);
      this.#release(turn);
    }
  }

  /** Forgets the steps of a test function that has ended without them. */
  abandon(): void {
    this.#setQueue([]);
    this.#interrupt(false);
  }

  /** Ends the script where it waits, and holds up nothing from now on. */
  end(): void {
    this.#over = true;
    for (const turn of this.#queue) turn.unlisted ? turn.go() : turn.abort(new Error("The debugger has stopped."));
    this.abandon();
  }

  #setQueue(queue: Waiting[]): void {
    if (queue.length > 0 !== this.#queue.length > 0) this.host.onHolding(queue.length > 0);
    this.#queue = queue;
  }

  #interrupt(resumed: boolean): void {
    this.paused = false;
    this.#wake(resumed);
    this.host.onChange();
  }

  async #pump(): Promise<void> {
    if (this.#pumping) return;
    this.#pumping = true;
    for (let turn = this.#queue[0]; turn; turn = this.#queue[0]) {
      if (this.host.hasNewFailure()) this.#goal = () => true;
      const pausing = Boolean(turn.stops) || this.#goal(turn.step);
      if (pausing) await Promise.race([Promise.all(this.#running), delay(SETTLE_MS)]);
      await this.host.prepare(turn, pausing);
      if (turn === this.next && (!pausing || (await this.#pause()))) this.#release(turn);
      // The step gets under way before the next is looked at.
      await delay(0);
    }
    this.#pumping = false;
  }

  #pause(): Promise<boolean> {
    this.paused = true;
    this.#goal = () => true;
    this.pauses++;
    this.host.onChange();
    this.#pauseEnd = new Promise((resolve) => (this.#wake = resolve));
    return this.#pauseEnd;
  }

  #release(turn: Waiting): void {
    this.#setQueue(this.#queue.filter((other) => other !== turn));
    if (turn.step.state === "waiting") turn.step.state = "running";
    // Whether an assertion began just before or just after the answer that it waits for is chance.
    const last = this.#begun.at(-1);
    const overtakes = turn.urgent && last?.asserts && last.step.state === "running";
    if (!turn.unlisted) this.#begun.splice(this.#begun.length - (overtakes ? 1 : 0), 0, turn);
    turn.go();
    this.host.onChange();
  }
}
