/** The Worker on which `RealCore` calls the library. */
import { Mailbox } from "../core/mailbox.ts";
import { ffi, pointerTo, readText } from "../core/memory.ts";
import type { Declared, Fn } from "../core/seam.ts";
import type { Answer } from "./real-core.ts";

declare const self: Worker;

/** The numbers of `socket`, `connect` and `io_uring_setup`. */
const NETWORK_CALLS: Record<string, number[]> = { x64: [41, 42, 425], arm64: [198, 203, 425] };
const [LOAD, JUMP_IF_EQUAL, RETURN] = [0x20, 0x15, 0x06];
const [ALLOW, DENY] = [0x7fff_0000, 0x0005_000d];
const [SET_SECCOMP, SET_NO_NEW_PRIVS, FILTER] = [22, 38, 2];

/** Gives this thread a seccomp filter, which the threads and programs that it starts inherit. */
function forbidSockets(): boolean {
  const calls = NETWORK_CALLS[process.arch];
  if (process.platform !== "linux" || !calls) return false;
  const steps = [
    [LOAD, 0],
    ...calls.map((number, index) => [JUMP_IF_EQUAL | ((calls.length - index) << 16), number]),
    [RETURN, ALLOW],
    [RETURN, DENY],
  ];
  const program = new BigUint64Array([steps.length, pointerTo(new Uint32Array(steps.flat()))].map(BigInt));
  const { prctl } = ffi.dlopen("libc.so.6", {
    prctl: { args: ["i32", "u64", "u64", "u64", "u64"], returns: "i32" },
  }).symbols;
  return prctl(SET_NO_NEW_PRIVS, 1, 0, 0, 0) === 0 && prctl(SET_SECCOMP, FILTER, pointerTo(program), 0, 0) === 0;
}

/** The errors with which the core says that it has no platform library, or no such window or view. */
const LACKS = /native wrapper|not found/i;

self.onmessage = ({ data: { path, memory } }: MessageEvent<{ path: string; memory: SharedArrayBuffer }>) => {
  const mailbox = new Mailbox(memory);
  const opened = new Map<string, Fn>();
  const find = (name: string, args: number[], returns: number) => {
    if (!opened.has(name)) opened.set(name, ffi.dlopen(path, { [name]: { args, returns } }).symbols[name] as Fn);
    return opened.get(name) as Fn;
  };
  const lastError = () => readText(find("electrobun_core_last_error", [], ffi.FFIType.cstring)());
  const call = ({ name, args: types, returns }: Declared, args: unknown[]): Answer => {
    // Not every call clears the last error. This one does, and finds its queue empty.
    if (lastError()) find("popNextQueuedHostMessage", [ffi.FFIType.ptr], ffi.FFIType.ptr)(new Uint32Array(1));
    const result = find(name, types, returns)(...args);
    if (LACKS.test(lastError())) return { refusal: "it needs the platform's library or one of its windows" };
    if (typeof result === "bigint") return { result: String(result), isBig: true };
    return { result: returns === ffi.FFIType.cstring && result !== null ? String(result) : result };
  };
  self.onmessage = ({ data }: MessageEvent<{ symbol: Declared; args: unknown[] }>) => {
    try {
      mailbox.put(JSON.stringify(call(data.symbol, data.args)));
    } catch (error) {
      mailbox.put(JSON.stringify({ refusal: (error as Error).message }));
    }
  };
  let isOffline = false;
  try {
    isOffline = forbidSockets();
  } finally {
    mailbox.put(JSON.stringify(isOffline));
  }
};
