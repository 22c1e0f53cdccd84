/** The channel carries one JSON document per line. */

export const MAX_MESSAGE_BYTES = 64 * 1024 * 1024;

const NEWLINE = 0x0a;

function tooLarge(limit: number): Error {
  return new Error(
    `A message between the driver and the app is over the limit of ${limit} bytes. Pass large data in a file.`,
  );
}

export function frame(message: unknown, limit = MAX_MESSAGE_BYTES): string {
  const line = JSON.stringify(message);
  if (Buffer.byteLength(line) > limit) throw tooLarge(limit);
  return `${line}\n`;
}

/** Cuts a byte stream into lines, wherever its chunks happen to end. */
export class LineReader {
  #parts: Buffer[] = [];
  #size = 0;

  constructor(public limit = MAX_MESSAGE_BYTES) {}

  /** Yields the lines that `chunk` completes. Throws as soon as one passes `limit`. */
  *read(chunk: Buffer): Generator<string> {
    for (let start = 0; start < chunk.length; ) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline === -1 ? chunk.length : newline;
      this.#size += end - start;
      if (this.#size > this.limit) throw tooLarge(this.limit);
      this.#parts.push(chunk.subarray(start, end));
      if (newline === -1) return;
      const line = Buffer.concat(this.#parts).toString();
      this.#parts = [];
      this.#size = 0;
      start = end + 1;
      yield line;
    }
  }
}
