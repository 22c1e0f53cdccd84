import { TimeoutError } from "../../../driver/internal.ts";

/** Gives up on `work` after `ms` of real time, so that a page that is stuck does not take the debugger with it. */
export function atMost<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new TimeoutError(`The app did not answer within ${ms / 1000} s.`)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
