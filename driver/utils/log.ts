/** How many entries each of an app's logs keeps. */
export const LOG_LIMIT = 10_000;

/** A list that forgets its oldest entries once there are over `limit`, or once their sizes add up to over `capacity`. */
export class Log<T> {
  /** How many entries it has forgotten for want of room. */
  dropped = 0;
  /** A Map keeps its order, and drops its first entry in constant time. */
  readonly #entries = new Map<number, [entry: T, size: number]>();
  #next = 0;
  #oldest = 0;
  #size = 0;

  constructor(
    private readonly limit = LOG_LIMIT,
    private readonly capacity = Number.POSITIVE_INFINITY,
  ) {}

  add(entry: T, size = 0): void {
    this.#entries.set(this.#next++, [entry, size]);
    this.#size += size;
    while (this.#entries.size > this.limit || this.#size > this.capacity) {
      while (!this.#entries.has(this.#oldest)) this.#oldest++;
      const oldest = this.#oldest;
      this.#size -= this.#entries.get(oldest)?.[1] ?? 0;
      this.#entries.delete(oldest);
      this.dropped++;
    }
  }

  all(): T[] {
    return Array.from(this.#entries.values(), ([entry]) => entry);
  }

  /** Returns the entries and forgets them. */
  take(): T[] {
    const entries = this.all();
    this.#entries.clear();
    this.#size = 0;
    return entries;
  }

  /** Forgets the entries that `isGone` picks. */
  remove(isGone: (entry: T) => boolean): void {
    for (const [key, [entry, size]] of this.#entries)
      if (isGone(entry) && this.#entries.delete(key)) this.#size -= size;
  }

  last(count: number): T[] {
    return this.all().slice(-count);
  }
}
