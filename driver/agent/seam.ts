/** The one place where the SDK meets the operating system: `dlopen` of Electrobun's native libraries. */
import { Callback } from "./callback.ts";
import { ffi, pointerTo, readText, textPointer } from "./memory.ts";

/** Calls the native library with the SDK's arguments, some replaced by position. Absent on `headless`. */
export type Real = ((replace?: Record<number, string | number>) => unknown) | undefined;

/** Serves one symbol. Strings arrive as strings, and functions as `Callback`s. */
export type Handler = (real: Real, ...args: never[]) => unknown;
export type Symbols = Record<string, Handler>;

type Fn = (...args: unknown[]) => unknown;
type Declarations = Record<string, { args?: unknown[] }>;

const ELECTROBUN_LIBRARY = /(?:NativeWrapper|ElectrobunCore)\.(?:so|dylib|dll)$/;

const encode = (value: unknown) => (typeof value === "string" ? textPointer(value) : value);

/** A symbol that `headless` serves with a fixed value and `native` passes through. */
export function orElse(value?: unknown): Handler {
  return (real) => (real ? real() : value);
}

export class Seam {
  readonly dlopen = ffi.dlopen;
  /** The callbacks made while the SDK loaded, among them those that it registers on macOS only. */
  readonly early: Callback[] = [];
  readonly #callbacks = new WeakMap<object, Callback>();
  readonly #handlers: Symbols = {};
  readonly #bound = new Map<string, Fn>();

  constructor(
    readonly native: boolean,
    private readonly onUnserved: (message: string) => void,
  ) {
    const seam = this;
    ffi.ptr = pointerTo;
    ffi.dlopen = ((path: unknown, declarations: Declarations) =>
      ELECTROBUN_LIBRARY.test(String(path))
        ? this.#open(String(path), declarations)
        : this.dlopen(path as string, declarations as never)) as typeof ffi.dlopen;
    ffi.JSCallback = class extends ffi.JSCallback {
      constructor(fn: Fn, definition: never) {
        const callback = new Callback(fn);
        super(callback.entry, definition);
        seam.#callbacks.set(this, callback);
        if (seam.early.length < 64) seam.early.push(callback);
      }
    } as typeof ffi.JSCallback;
  }

  serve(symbols: Symbols): void {
    Object.assign(this.#handlers, symbols);
  }

  has(symbol: string): boolean {
    return this.#bound.has(symbol);
  }

  /** Calls a symbol as the SDK would, through its handler. */
  call(symbol: string, ...args: unknown[]): unknown {
    const bound = this.#bound.get(symbol);
    if (!bound) throw new Error(`This version of Electrobun has no ${symbol}.`);
    return bound(...args.map(encode));
  }

  #open(path: string, declarations: Declarations): object {
    const library = this.native ? this.dlopen(path, declarations as never) : undefined;
    const symbols: Record<string, Fn> = {};
    for (const [name, { args = [] }] of Object.entries(declarations)) {
      const real = (library?.symbols as Record<string, Fn> | undefined)?.[name];
      // 2.x opens its core first. The wrapper repeats some of the core's names with other arguments.
      const first = !this.#bound.has(name);
      const handler = first ? this.#handlers[name] : undefined;
      symbols[name] = handler ? this.#bind(handler, args, real) : (real ?? unavailable(name, this.onUnserved));
      if (first) this.#bound.set(name, symbols[name]);
    }
    return { symbols, close: () => library?.close() };
  }

  #bind(handler: Handler, types: unknown[], symbol: Fn | undefined): Fn {
    return (...raw) => {
      const args = raw.map((value, index) => {
        if (types[index] === ffi.FFIType.cstring) return readText(value);
        return types[index] === ffi.FFIType.function ? this.#callbacks.get(value as object) : value;
      });
      const real: Real =
        symbol && ((replace = {}) => symbol(...raw.map((value, i) => (i in replace ? encode(replace[i]) : value))));
      return handler(real, ...(args as never[]));
    };
  }
}

/** It is reported as well as thrown, because the SDK catches some errors and goes on with an empty view. */
function unavailable(name: string, report: (message: string) => void): Fn {
  return () => {
    const message = `The headless runtime cannot serve ${name}. Run this app with runtime: "native".`;
    report(message);
    throw new Error(message);
  };
}
