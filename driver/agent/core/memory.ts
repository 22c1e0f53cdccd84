/** Strings and buffers on their way into and out of native calls. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

type Ffi = typeof import("bun:ffi");
export type Pointer = import("bun:ffi").Pointer;

/** The mutable exports of `bun:ffi`. What is assigned here before the SDK loads is what the SDK imports. */
export const ffi: { -readonly [K in keyof Ffi]: Ffi[K] } = createRequire(import.meta.url)("bun:ffi");

const { ptr, CString, toArrayBuffer } = ffi;
const recent: unknown[] = [];
let next = 0;

/**
 * The SDK takes a pointer to a buffer and drops the buffer before the call. The agent allocates in between, which
 * would let the collector free it, so the latest buffers are kept alive.
 */
export const pointerTo: Ffi["ptr"] = (view, offset) => {
  recent[next++ % 64] = view;
  return offset === undefined ? ptr(view) : ptr(view, offset);
};

export function textPointer(text: string): Pointer {
  return pointerTo(Buffer.from(`${text}\0`));
}

export function readText(value: unknown): string {
  if (!value) return "";
  return String(typeof value === "number" ? new CString(value as Pointer) : value);
}

const returnsPlainStrings = typeof new CString(textPointer("")) === "string";

/** A `cstring` result as this Bun gives it. Before 1.4 it is an object, and truthy even for NULL. */
export function textResult(text: string | null): unknown {
  return returnsPlainStrings ? text : Object(text ?? "");
}

export function memoryAt(pointer: Pointer, length: number): ArrayBuffer {
  return toArrayBuffer(pointer, 0, length);
}

/** Fills the `double*` out-parameters of a call. */
export function writeDoubles(pointers: Pointer[], values: number[]): void {
  pointers.forEach((pointer, index) => {
    new Float64Array(memoryAt(pointer, 8))[0] = values[index] ?? 0;
  });
}

const compiled: unknown[] = [];

/** Compiles C that needs no headers and no library. Its code stays for as long as the process does. */
export function compile<S extends Record<string, import("bun:ffi").FFIFunction>>(code: string, symbols: S) {
  const folder = mkdtempSync(join(tmpdir(), "agent-"));
  const source = join(folder, "agent.c");
  writeFileSync(source, code);
  const library = ffi.cc({ source, symbols, flags: "-nostdlib" });
  rmSync(folder, { recursive: true });
  compiled.push(library);
  return library.symbols;
}
