/** An app's lifetime, and waiting within it: every wait ends on a timeout, and at once when the app ends. */
import { AsyncLocalStorage } from "node:async_hooks";
import { within } from "../utils/clock.ts";
import { TimeoutError } from "../utils/errors.ts";

export const DEFAULT_TIMEOUT = 10_000;

export interface WaitOptions {
  /** Milliseconds. 0 waits for ever. */
  timeout?: number;
}

/** Thrown by a probe whose target is not there yet. If time runs out, its message is the error. */
export class NotYet extends Error {}

const patience = new AsyncLocalStorage<number>();

/** Runs a call whose caller has given a timeout, so that no wait within it gives up earlier. */
export function patiently<T>(options: WaitOptions | undefined, run: () => T): T {
  return options?.timeout === undefined ? run() : patience.run(options.timeout, run);
}

export class Life {
  #timeout = DEFAULT_TIMEOUT;
  /** Why the app is gone, once it is. */
  endReason: string | undefined;
  /** Whether the app has begun to shut down. */
  quitting = false;
  /** From when an app that has started its launcher begins to quit, until its next process has started. */
  restarting = false;
  /** The work of the driver's that the app's thread waits for. */
  readonly stops = new Set<unknown>();
  /** Each may name something that holds the app up. */
  readonly obstacles: (() => string | undefined)[] = [];
  readonly #onChange = new Set<() => void>();
  readonly #onEnd = new Set<() => void>();

  /** The time limit of a wait that is given none. */
  get timeout(): number {
    const given = patience.getStore() ?? this.#timeout;
    return given && this.#timeout && Math.max(given, this.#timeout);
  }

  set timeout(timeout: number) {
    this.#timeout = timeout;
  }

  get ended(): boolean {
    return this.endReason !== undefined;
  }

  end(reason: string): void {
    if (this.ended) return;
    this.endReason = reason;
    for (const listener of [...this.#onEnd]) listener();
  }

  /** Has every wait look again. */
  changed(): void {
    for (const listener of [...this.#onChange]) listener();
  }

  /** Waits for `work`. `failure` is the sentence that says what did not happen. */
  within<T>(
    failure: string | (() => string),
    work: Promise<T>,
    { timeout = this.timeout }: WaitOptions = {},
  ): Promise<T> {
    const site = new Error().stack?.replace(/^.*/, "");
    const errorOf = (Kind: new (message: string) => Error, why: string) => {
      const error = new Kind(`${typeof failure === "string" ? failure : failure()} ${why}`);
      return Object.assign(error, { stack: `${error.name}: ${error.message}${site}` });
    };
    const late = () => {
      const obstacles = this.obstacles.flatMap((describe) => describe() ?? []);
      return errorOf(TimeoutError, [`Waited ${timeout} ms.`, ...obstacles].join(" "));
    };
    let ended = () => {};
    const whileAlive = new Promise<T>((resolve, reject) => {
      // What was settled by the same event that ended the app still counts.
      ended = () => void setImmediate(() => reject(errorOf(Error, this.endReason as string)));
      work.then(resolve, reject);
    });
    if (this.ended) ended();
    else this.#onEnd.add(ended);
    return within(timeout || Infinity, whileAlive, late).finally(() => this.#onEnd.delete(ended));
  }

  /**
   * Runs `probe` after each change until it stops throwing `NotYet`. `poll` is for state whose change the system does
   * not announce.
   */
  async until<T>(probe: () => T | Promise<T>, options: WaitOptions & { poll?: number } = {}): Promise<T> {
    let failure = "The app did not answer.";
    let stale = true;
    let over = false;
    let wake = () => {};
    const changed = () => {
      stale = true;
      wake();
    };
    const loop = async (): Promise<T> => {
      while (!over) {
        if (!stale) await new Promise<void>((resolve) => (wake = resolve));
        stale = false;
        try {
          if (!over) return await probe();
        } catch (error) {
          if (!(error instanceof NotYet)) throw error;
          failure = error.message;
        }
      }
      throw new Error(failure);
    };
    this.#onChange.add(changed);
    const poller = options.poll ? setInterval(changed, options.poll) : undefined;
    try {
      return await this.within(() => failure, loop(), options);
    } finally {
      over = true;
      wake();
      clearInterval(poller);
      this.#onChange.delete(changed);
    }
  }
}

export function notYet(message: string): never {
  throw new NotYet(message);
}
