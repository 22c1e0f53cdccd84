const EMPTY = 0;
const MORE = 1;
const LAST = 2;

/** Hands a string to a thread that is blocked, and so cannot receive a message event. */
export class Mailbox {
  readonly #header: Int32Array;
  readonly #body: Uint8Array;

  constructor(readonly memory = new SharedArrayBuffer(256 * 1024)) {
    this.#header = new Int32Array(memory, 0, 2);
    this.#body = new Uint8Array(memory, 8);
  }

  put(text: string): void {
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length; start += this.#body.length) {
      while (Atomics.load(this.#header, 0) === MORE) Atomics.wait(this.#header, 0, MORE);
      const part = bytes.subarray(start, start + this.#body.length);
      this.#body.set(part);
      this.#header[1] = part.length;
      this.#signal(start + part.length < bytes.length ? MORE : LAST);
    }
  }

  take(): string {
    const parts: Uint8Array[] = [];
    for (let state = MORE; state === MORE; ) {
      while (Atomics.load(this.#header, 0) === EMPTY) Atomics.wait(this.#header, 0, EMPTY);
      state = Atomics.load(this.#header, 0);
      parts.push(this.#body.slice(0, this.#header[1]));
      this.#signal(EMPTY);
    }
    return Buffer.concat(parts).toString();
  }

  #signal(state: number): void {
    Atomics.store(this.#header, 0, state);
    Atomics.notify(this.#header, 0);
  }
}
