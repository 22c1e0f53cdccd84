/** Timers on a time line that a script can stop and move. */
import type { ClockState } from "../../protocol/clock.ts";

const real = { setTimeout, clearTimeout, setImmediate, date: Date.now, now: performance.now.bind(performance) };
const MAX_DELAY = 2 ** 31 - 1;
/** Above the ids of Bun's own timers. */
let lastId = 2 ** 40;

/** Has the calls of Bun's `Timeout`. */
export class Timer {
  readonly id = ++lastId;
  due = 0;
  #refed = true;
  #closed = false;

  constructor(
    private readonly line: TimeLine,
    readonly run: () => void,
    readonly delay: number,
    readonly repeats: boolean,
  ) {
    this.refresh();
  }

  refresh(): this {
    if (!this.#closed) this.line.schedule(this);
    return this;
  }

  close(): this {
    this.#closed = true;
    this.line.timers.delete(this.id);
    return this;
  }

  ref(): this {
    this.#refed = true;
    return this;
  }

  unref(): this {
    this.#refed = false;
    return this;
  }

  hasRef(): boolean {
    return this.#refed;
  }

  [Symbol.toPrimitive](): number {
    return this.id;
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

export class TimeLine {
  readonly timers = new Map<number, Timer>();
  #ticks = real.now();
  /** The real moment at which `#ticks` was right, while time flows. */
  #since: number | undefined = this.#ticks;
  #offset = real.date() - this.#ticks;
  #fixed: number | undefined;
  #paused = false;
  #alarm: ReturnType<typeof setTimeout> | undefined;

  /** What `performance.now()` gives. */
  ticks(): number {
    return this.#ticks + (this.#since === undefined ? 0 : real.now() - this.#since);
  }

  state(): ClockState {
    // The sum of two fractions can fall just short of the whole number that it stands for.
    const time = this.#fixed ?? Math.floor(this.#offset + this.ticks() + 0.01);
    return { time, fixed: this.#fixed !== undefined, paused: this.#paused };
  }

  set({ time, fixed, paused = this.#paused }: Partial<ClockState>): void {
    this.#paused = paused;
    this.#flow(!paused);
    if (time === undefined) return;
    this.#offset = time - this.#ticks;
    this.#fixed = fixed ? time : undefined;
  }

  add(run: () => void, delay: unknown, repeats = false): Timer {
    const given = Math.trunc(Number(delay));
    return new Timer(this, run, given >= 1 && given <= MAX_DELAY ? given : 1, repeats);
  }

  schedule(timer: Timer): void {
    timer.due = this.ticks() + timer.delay;
    this.timers.set(timer.id, timer);
    this.#setAlarm();
  }

  async advance(milliseconds: number, jump: boolean): Promise<void> {
    this.#flow(false);
    const end = this.#ticks + milliseconds;
    for (let timer = this.#next(); timer && timer.due <= end; timer = this.#next()) {
      this.#ticks = jump ? end : Math.max(this.#ticks, timer.due);
      // In a task of its own, an error is uncaught as a real timer's is, and promises settle before the next timer.
      real.setImmediate(() => this.#fire());
      await new Promise((resolve) => real.setImmediate(resolve));
    }
    this.#ticks = end;
    this.#flow(!this.#paused);
  }

  #flow(flows: boolean): void {
    const now = real.now();
    this.#ticks += now - (this.#since ?? now);
    // Whole numbers add up exactly, so a timer of 1000 ms is due after ten steps of 100.
    if (!flows) this.#ticks = Math.ceil(this.#ticks);
    this.#since = flows ? now : undefined;
    this.#setAlarm();
  }

  #next(): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.timers.values()) if (!first || timer.due < first.due) first = timer;
    return first;
  }

  #setAlarm(): void {
    real.clearTimeout(this.#alarm);
    const timer = this.#since === undefined ? undefined : this.#next();
    if (timer) this.#alarm = real.setTimeout(() => this.#fire(), Math.ceil(timer.due - this.ticks()));
  }

  #fire(): void {
    const timer = this.#next();
    const isDue = timer && timer.due <= this.ticks();
    if (isDue) this.timers.delete(timer.id);
    if (isDue && timer.repeats) this.schedule(timer);
    else this.#setAlarm();
    if (isDue) timer.run();
  }
}
