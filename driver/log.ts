/** How many entries each of an app's logs keeps. */
export const LOG_LIMIT = 10_000;

/** A list that forgets its oldest entries. */
export class Log<T> {
  #entries: T[] = [];

  constructor(private readonly limit = LOG_LIMIT) {}

  add(entry: T): void {
    if (this.#entries.push(entry) >= 2 * this.limit) this.#entries = this.all();
  }

  all(): T[] {
    return this.last(this.limit);
  }

  last(count: number): T[] {
    return this.#entries.slice(-Math.min(count, this.limit));
  }
}
