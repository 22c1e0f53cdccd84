const SLOTS = 65_536;
const [CLOSED, OPEN, IN_USE] = [0, 1, 2];
/** A call that takes longer waits for an event loop that has stopped, and will never touch its webview. */
const CALL_MS = 5000;

/** The library's pointers. */
export interface Handles {
  view: number;
  window: number;
}

/** The open webviews, in memory that the threads share, so that one is not freed while another thread calls it. */
export class ViewTable {
  readonly #states: Int32Array;
  readonly #pointers: Float64Array;
  /** The event bridge's callback: the bridge's own, then the SDK's. */
  readonly callbacks: BigInt64Array;

  constructor(readonly memory = new SharedArrayBuffer(SLOTS * 20 + 16)) {
    this.#pointers = new Float64Array(memory, 0, SLOTS * 2);
    this.#states = new Int32Array(memory, SLOTS * 16, SLOTS);
    this.callbacks = new BigInt64Array(memory, SLOTS * 20, 2);
  }

  open(id: number, { view, window }: Handles): void {
    this.#pointers.set([view, window], (id % SLOTS) * 2);
    Atomics.store(this.#states, id % SLOTS, OPEN);
  }

  close(id: number): void {
    const slot = id % SLOTS;
    while (Atomics.compareExchange(this.#states, slot, OPEN, CLOSED) === IN_USE)
      if (Atomics.wait(this.#states, slot, IN_USE, CALL_MS) === "timed-out") break;
    Atomics.store(this.#states, slot, CLOSED);
  }

  use<T>(id: number, work: (handles: Handles) => T): T {
    const slot = id % SLOTS;
    if (Atomics.compareExchange(this.#states, slot, OPEN, IN_USE) !== OPEN) throw new Error("The webview is gone.");
    try {
      return work({ view: this.#pointers[slot * 2] as number, window: this.#pointers[slot * 2 + 1] as number });
    } finally {
      Atomics.compareExchange(this.#states, slot, IN_USE, OPEN);
      Atomics.notify(this.#states, slot);
    }
  }
}
