import type { Context } from "./context.ts";

const INTERVAL_MS = 1000;

/** Notices a main process that has stopped answering, so that a timeout can say so. */
export class Watchdog {
  #askedAt: number | undefined;

  constructor(private readonly context: Context) {
    context.life.obstacles.push(() => {
      const seconds = Math.round(this.silence() / 1000);
      if (seconds > 0)
        return `The app's main process has not responded for ${seconds} s. It may be in an endless loop.`;
    });
  }

  /** Returns the function that stops it. */
  start(): () => void {
    const timer = setInterval(() => {
      // Time in a dialog is not silence.
      if (this.context.stopped && this.#askedAt !== undefined) this.#askedAt = Date.now();
      if (this.#askedAt !== undefined) return;
      this.#askedAt = Date.now();
      void this.context.channel.request("ping").then(() => {
        this.#askedAt = undefined;
      });
    }, INTERVAL_MS).unref();
    return () => {
      clearInterval(timer);
      this.#askedAt = undefined;
    };
  }

  /** Milliseconds for which a question has gone unanswered. */
  silence(): number {
    return this.#askedAt === undefined || this.context.stopped ? 0 : Date.now() - this.#askedAt;
  }
}
