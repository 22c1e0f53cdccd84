/** `app.clock`. Nothing of the app's is touched until a script first uses it. */
import type { Agent } from "../core/agent.ts";
import { TimeLine } from "./timers.ts";

type Callback = (...args: unknown[]) => void;

function takeDates(now: () => number): void {
  globalThis.Date = new Proxy(Date, {
    apply: (Real) => new Real(now()).toString(),
    construct: (Real, args, made) => Reflect.construct(Real, args.length > 0 ? args : [now()], made),
    get: (Real, name) => (name === "now" ? now : Reflect.get(Real, name)),
  });
  Date.prototype.constructor = Date;
  const formats = Intl.DateTimeFormat.prototype;
  const { formatToParts } = formats;
  const format = Object.getOwnPropertyDescriptor(formats, "format")?.get as () => (date: number) => string;
  Object.defineProperty(formats, "format", {
    get() {
      return (date = now()) => format.call(this)(date);
    },
  });
  formats.formatToParts = function (date = now()) {
    return formatToParts.call(this, date);
  };
}

function takeTimers(line: TimeLine): void {
  const { AsyncLocalStorage } = process.getBuiltinModule("node:async_hooks");
  const set =
    (repeats: boolean) =>
    (callback: Callback, delay?: unknown, ...args: unknown[]) => {
      if (typeof callback !== "function") throw new TypeError("A timer's callback has to be a function.");
      const run = AsyncLocalStorage.bind(() => callback.apply(timer, args));
      const timer = line.add(run, delay, repeats);
      return timer;
    };
  const clearReal = globalThis.clearTimeout;
  const clear = (timer?: number) => void (line.timers.get(Number(timer))?.close() ?? clearReal(timer));
  const sleep = (delay: unknown, value?: unknown, { signal }: { signal?: AbortSignal } = {}) =>
    new Promise((resolve, reject) => {
      const timer = line.add(() => resolve(value), delay);
      const abort = () => {
        timer.close();
        reject(Object.assign(new Error("The operation was aborted.", { cause: signal?.reason }), ABORTED));
      };
      if (signal?.aborted) abort();
      else signal?.addEventListener("abort", abort);
    });
  const timers = {
    setTimeout: Object.assign(set(false), { [Symbol.for("nodejs.util.promisify.custom")]: sleep }),
    setInterval: set(true),
    clearTimeout: clear,
    clearInterval: clear,
  };
  Object.assign(process.getBuiltinModule("node:timers"), timers);
  Object.assign(process.getBuiltinModule("node:timers/promises"), { setTimeout: sleep });
  Object.assign(globalThis, timers);
  Object.assign(Bun, { sleep: (until: number | Date) => sleep(until instanceof Date ? +until - Date.now() : until) });
  AbortSignal.timeout = (delay) => {
    const controller = new AbortController();
    line.add(() => controller.abort(new DOMException("The operation timed out.", "TimeoutError")), delay);
    return controller.signal;
  };
  performance.now = () => line.ticks();
}

const ABORTED = { name: "AbortError", code: "ABORT_ERR" };

export function serveClock({ channel }: Agent): void {
  let installed: TimeLine | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  /** One change at a time: time that two calls moved at once would run backwards. */
  function change(work: (line: TimeLine) => unknown): Promise<void> {
    const line = installed ?? new TimeLine();
    if (!installed) {
      takeDates(() => line.state().time);
      takeTimers(line);
      installed = line;
    }
    const done = queue.then(() => work(line)).then(() => channel.report("clock", line.state()));
    queue = done.catch(() => {});
    return done;
  }

  channel.handle({
    setClock: (state) => change((line) => line.set(state)),
    advanceClock: (milliseconds, jump) => change((line) => line.advance(milliseconds, jump)),
    pauseClockAt: (time) =>
      change(async (line) => {
        const before = line.state();
        if (time < before.time)
          throw new Error(`pauseAt cannot go to the past: the clock is at ${new Date(before.time).toISOString()}.`);
        line.set({ ...before, fixed: false, paused: true });
        await line.advance(time - before.time, true);
      }),
  });
}
