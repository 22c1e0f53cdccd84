import { textPointer } from "./memory.ts";

type Fn = (...args: unknown[]) => unknown;

/** A function that the SDK handed to the native library. The agent can watch it, and call it as the library would. */
export class Callback {
  #run: Fn;
  #watched = false;

  constructor(
    readonly original: Fn,
    /** Runs when the agent calls it in the library's place. */
    private readonly onFire?: () => void,
  ) {
    this.#run = original;
  }

  /** Puts `watcher` in front. The SDK passes one callback for all its windows, so only the first watcher counts. */
  watch<A extends unknown[]>(watcher: (run: () => unknown, ...args: A) => unknown): void {
    if (this.#watched) return;
    this.#watched = true;
    this.#run = (...args) => watcher(() => this.original(...args), ...(args as A));
  }

  /** What the native library calls. */
  readonly entry: Fn = (...args) => this.#run(...args);

  fire(...values: (string | number)[]): void {
    this.#call(this.#run, values);
  }

  fireUnwatched(...values: (string | number)[]): void {
    this.#call(this.original, values);
  }

  #call(target: Fn, values: (string | number)[]): void {
    this.onFire?.();
    try {
      target(...values.map((value) => (typeof value === "string" ? textPointer(value) : value)));
    } catch (error) {
      // No JavaScript is above a native callback, so what its handler throws is the app's uncaught error.
      process.emit("uncaughtException", error as Error);
    }
  }
}
