/**
 * Electrobun's own core library, for the symbols that `headless` does not know. The core opens a window only through
 * the library beside the running program, and `headless` has none there. It is kept off the network by a thread that
 * may not open a socket. Only Linux has such threads, so elsewhere the core is given no text, and so no address.
 */
import { Mailbox } from "../core/mailbox.ts";
import { ffi, pointerTo, textPointer, textResult } from "../core/memory.ts";
import type { Declared, Seam } from "../core/seam.ts";
import { CORE_THREAD } from "../workers.ts";

/** What the thread answers. A 64-bit result travels as its digits. */
export type Answer = { result?: unknown; isBig?: boolean } | { refusal: string };

const ABOUT_AN_OBJECT = /window|view|tray/i;

export class RealCore {
  readonly #mailbox = new Mailbox();
  #thread: Worker | undefined;
  #isOffline = false;

  constructor(
    private readonly path: string,
    private readonly seam: Seam,
  ) {}

  call(symbol: Declared, given: unknown[]): { result: unknown } | { refusal: string } {
    const { name, args: types, returns } = symbol;
    const { FFIType } = ffi;
    // The core would answer as for one that has been closed.
    if (types[0] === FFIType.u32 && ABOUT_AN_OBJECT.test(name)) return { refusal: "it has no window, view or tray" };
    if (types.includes(FFIType.function) || given.some((arg) => typeof arg === "number" && this.seam.callbackAt(arg)))
      return { refusal: "it takes no callback" };
    const thread = this.#start();
    if (!this.#isOffline && types.includes(FFIType.cstring))
      return { refusal: "this system cannot keep it off the network, so it is given no text" };
    const args = given.map((arg) => {
      if (ArrayBuffer.isView(arg)) return pointerTo(arg as Uint8Array);
      return typeof arg === "string" ? textPointer(arg) : arg;
    });
    thread.postMessage({ symbol, args });
    const answer: Answer = JSON.parse(this.#mailbox.take());
    if ("refusal" in answer) return answer;
    if (returns === FFIType.cstring) return { result: textResult(answer.result as string | null) };
    return { result: answer.isBig ? BigInt(answer.result as string) : answer.result };
  }

  #start(): Worker {
    if (this.#thread) return this.#thread;
    this.#thread = new Worker(CORE_THREAD);
    this.#thread.postMessage({ path: this.path, memory: this.#mailbox.memory });
    this.#isOffline = JSON.parse(this.#mailbox.take());
    return this.#thread;
  }
}
