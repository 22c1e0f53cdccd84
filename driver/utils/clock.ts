/** The time that a script's timeouts count. A debugger stops it while the script is paused. */
import { isAside } from "./steps.ts";

const LONGEST_MS = 2 ** 31 - 1;
/** A timer with little time left must not spin during a pause. */
const RECHECK_MS = 50;

let lost = 0;
let stoppedAt: number | undefined;

const now = () => (stoppedAt ?? performance.now()) - lost;

export function setClockStopped(stopped: boolean): void {
  if (stopped) stoppedAt ??= performance.now();
  else if (stoppedAt !== undefined) {
    lost += performance.now() - stoppedAt;
    stoppedAt = undefined;
  }
}

/** Calls `late` after `ms` of the script's time. Returns the function that cancels it. */
export function after(ms: number, late: () => void): () => void {
  const read = isAside() ? () => performance.now() : now;
  const deadline = read() + ms;
  const check = () => {
    const left = deadline - read();
    // Node's timers may fire a moment early.
    if (left < 2) late();
    else timer = setTimeout(check, Math.min(Math.max(left, stoppedAt === undefined ? 0 : RECHECK_MS), LONGEST_MS));
  };
  let timer = setTimeout(check, Math.min(ms, LONGEST_MS));
  return () => clearTimeout(timer);
}

/** Waits for `work`, and fails with the error of `late` after `ms` of the script's time. */
export function within<Result>(ms: number, work: Promise<Result>, late: () => Error): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = ms < Infinity ? after(ms, () => reject(late())) : undefined;
    work.then(resolve, reject).finally(cancel);
  });
}
