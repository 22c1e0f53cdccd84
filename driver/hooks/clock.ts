import type { Context } from "../core/context.ts";
import type { ClockState } from "../protocol/clock.ts";
import { brief, checkEach } from "../utils/checks.ts";

/** A date, its text, or milliseconds since 1970. */
export type Time = number | string | Date;

function timeOf(call: string, time: Time): number {
  const isTime = typeof time === "number" || typeof time === "string" || time instanceof Date;
  const parsed = isTime ? new Date(time).getTime() : Number.NaN;
  if (Number.isNaN(parsed)) throw new Error(`${call} takes a date, its text or milliseconds, not ${brief(time)}.`);
  return parsed;
}

function ticksOf(call: string, ticks: number | string): number {
  if (typeof ticks === "number" && ticks >= 0 && ticks < Infinity) return Math.ceil(ticks);
  if (typeof ticks === "string" && /^\d\d?(:[0-5]\d){0,2}$/.test(ticks))
    return ticks.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) * 1000;
  throw new Error(`${call} takes milliseconds from 0 up, or "ss", "mm:ss" or "hh:mm:ss", not ${brief(ticks)}.`);
}

/**
 * Playwright's `Clock`, for the main process. The first call takes over the date, and the timers that the app sets from
 * then on: `Date`, `performance.now`, the timer functions, `Bun.sleep` and `AbortSignal.timeout`. A function that was
 * imported from `node:timers` before then keeps real time, and so do the app's Workers. The SDK's timers do too, except
 * in a built app that was minified.
 */
export class Clock {
  readonly #context: Context;
  /** What the agent last said, and when. */
  #last: (ClockState & { at: number }) | undefined;

  constructor(context: Context) {
    this.#context = context;
    context.channel.on({
      clock: (state) => {
        this.#last = { ...state, at: Date.now() };
      },
      // An app that restarts itself goes on from the same time.
      installed: () => {
        if (!this.#last) return;
        const { time, fixed, paused, at } = this.#last;
        context.channel.send("setClock", { time: fixed || paused ? time : time + Date.now() - at, fixed, paused });
      },
    });
  }

  /** Takes the clock over, and lets it run on from `time`: by default, now. */
  install(options: { time?: Time } = {}): Promise<void> {
    return this.#set("Install the main process's clock", () => {
      if (typeof options !== "object" || options instanceof Date)
        throw new Error(`install takes { time }, not ${brief(options)}.`);
      checkEach("install", options, { time: ["", () => true] });
      return { time: timeOf("install", options.time ?? Date.now()) };
    });
  }

  /** Keeps the date at `time`. Timers go on running. */
  setFixedTime(time: Time): Promise<void> {
    return this.#set("Fix the main process's time", () => ({ time: timeOf("setFixedTime", time), fixed: true }));
  }

  /** Sets the date, and fires no timer. */
  setSystemTime(time: Time): Promise<void> {
    return this.#set("Set the main process's time", () => ({ time: timeOf("setSystemTime", time) }));
  }

  /** Jumps ahead, as a laptop that was asleep does: each timer that is due fires once. */
  fastForward(ticks: number | string): Promise<void> {
    return this.#context.hook(`Fast forward the main process's clock by ${ticks}`, () =>
      this.#context.act("advanceClock", ticksOf("fastForward", ticks), true),
    );
  }

  /** Moves ahead, and fires each timer every time that it is due. */
  runFor(ticks: number | string): Promise<void> {
    return this.#context.hook(`Run the main process's clock for ${ticks}`, () =>
      this.#context.act("advanceClock", ticksOf("runFor", ticks), false),
    );
  }

  /** Jumps ahead to `time`, and stops there. */
  pauseAt(time: Time): Promise<void> {
    return this.#context.hook("Pause the main process's clock", () =>
      this.#context.act("pauseClockAt", timeOf("pauseAt", time)),
    );
  }

  /** Lets a paused clock run again. */
  resume(): Promise<void> {
    return this.#set("Resume the main process's clock", () => ({ paused: false }));
  }

  #set(title: string, change: () => Partial<ClockState>): Promise<void> {
    return this.#context.hook(title, () => this.#context.act("setClock", change()));
  }
}
