/** The one place where the SDK meets the operating system: `dlopen` of Electrobun's native libraries. */
import type { FFIFunction } from "bun:ffi";
import { Callback } from "./callback.ts";
import { ffi, pointerTo, readText, textPointer } from "./memory.ts";
import { BUN_RACES, threadsafe } from "./threadsafe.ts";

/** Calls the native library with the SDK's arguments, some replaced by position. Absent on `headless`. */
export type Real = ((replace?: Record<number, string | number>) => unknown) | undefined;

/** Serves one symbol. Strings arrive as strings, and functions as `Callback`s. */
export type Handler = (real: Real, ...args: never[]) => unknown;
export type Symbols = Record<string, Handler>;

/** Stands between a symbol's handler and the native library. `args` are as the handler got them. */
type Layer = (real: NonNullable<Real>, replace: Parameters<NonNullable<Real>>[0], args: unknown[]) => unknown;

export type Fn = (...args: unknown[]) => unknown;
type Declarations = Record<string, { args?: unknown[]; returns?: unknown }>;
type Library = "core" | "wrapper" | "ui" | "dawn";

/** A symbol as the SDK has declared it. The types are `FFIType`s. */
export interface Declared {
  name: string;
  library: Library;
  args: number[];
  returns: number;
}

const LIBRARIES: Record<string, Library> = { ElectrobunCore: "core", NativeWrapper: "wrapper", ElectrobunUI: "ui" };
const LIBRARY_FILE = /(ElectrobunCore|NativeWrapper|ElectrobunUI)\.(?:so|dylib|dll)$/;

const typeOf = (type: unknown = "void") => (typeof type === "string" ? ffi.FFIType[type as "void"] : type) as number;

const encode = (value: unknown) => (typeof value === "string" ? textPointer(value) : value);

/** A symbol that `headless` serves with a fixed value and `native` passes through. */
export function orElse(value?: unknown): Handler {
  return (real) => (real ? real() : value);
}

export class Seam {
  readonly dlopen = ffi.dlopen;
  readonly JSCallback = ffi.JSCallback;
  /** Runs when the SDK has loaded Dawn, or has failed to. */
  onDawn = (_path: string, _error?: string) => {};
  /** Is told of each symbol of the core and the wrapper, with what its handler makes of it. It may take over. */
  standIn = (_symbol: Declared, _served: Fn | undefined): Fn | undefined => undefined;
  /** Runs when the SDK has opened the wrapper, which is the last thing that it opens as it loads. */
  onLoaded = () => {};
  /** Runs when the agent, in the library's place, calls a callback that is not `threadsafe`. */
  onUnsafeCall = () => {};
  /** The callbacks made while the SDK loaded, among them those that it registers on macOS only. */
  readonly early: Callback[] = [];
  readonly #callbacks = new WeakMap<object, Callback>();
  readonly #callbacksAt = new Map<number, WeakRef<Callback>>();
  /** For each callback that Bun cannot call safely, what the library gets in its place. */
  readonly #mended = new WeakMap<object, () => object>();
  readonly #handlers: Symbols = {};
  readonly #claims = new Map<string, [isClaimed: (handle: number) => boolean, handler: Handler]>();
  readonly #omitted = new Set<string>();
  readonly #bound = new Map<string, { library: Library; call: Fn }>();

  constructor(
    readonly native: boolean,
    private readonly onUnserved: (message: string) => void,
  ) {
    const seam = this;
    ffi.ptr = pointerTo;
    ffi.dlopen = ((path: unknown, declarations: Declarations) => {
      const library = LIBRARIES[LIBRARY_FILE.exec(String(path))?.[1] ?? ""];
      if (library) return this.#open(library, String(path), declarations);
      if (declarations?.wgpuCreateInstance) return this.#openDawn(String(path), declarations);
      return this.dlopen(path as string, declarations as never);
    }) as typeof ffi.dlopen;
    ffi.JSCallback = class extends ffi.JSCallback {
      constructor(fn: Fn, definition: FFIFunction) {
        const callback = new Callback(fn, definition.threadsafe ? undefined : () => seam.onUnsafeCall());
        super(callback.entry, definition);
        seam.#callbacks.set(this, callback);
        seam.#callbacksAt.set(Number(this.ptr), new WeakRef(callback));
        let ptr: number | undefined;
        if (native && BUN_RACES && definition.threadsafe)
          seam.#mended.set(this, () => {
            ptr ??= threadsafe(callback.entry, definition.args);
            return { ptr };
          });
        if (seam.early.length < 64) seam.early.push(callback);
      }
    } as typeof ffi.JSCallback;
  }

  serve(symbols: Symbols): void {
    Object.assign(this.#handlers, symbols);
  }

  /** Puts a handler around the one that serves `symbol` so far. */
  wrap(symbol: string, around: (inner: Handler) => Handler): void {
    this.#handlers[symbol] = around(this.#handlers[symbol] ?? orElse());
  }

  beneath(symbol: string, layer: Layer): void {
    const handler = this.#handlers[symbol];
    if (handler)
      this.#handlers[symbol] = (real, ...args) => handler(real && ((replace) => layer(real, replace, args)), ...args);
  }

  /** Takes those calls of `symbol`, in any library, whose first argument is a pointer that `isClaimed`. */
  claim(symbol: string, isClaimed: (handle: number) => boolean, handler: Handler): void {
    this.#claims.set(symbol, [isClaimed, handler]);
  }

  /** Leaves out symbols that the SDK looks for and can do without. */
  omit(...symbols: string[]): void {
    for (const symbol of symbols) this.#omitted.add(symbol);
  }

  /** For a callback that the SDK passes as a bare pointer. */
  callbackAt(pointer: number): Callback | undefined {
    return this.#callbacksAt.get(Number(pointer))?.deref();
  }

  /** It is reported as well as thrown, because the SDK catches some errors and goes on with an empty view. */
  fail(message: string): never {
    this.onUnserved(message);
    throw new Error(message);
  }

  refuse(what: string, hint = ""): never {
    this.fail(`The headless runtime cannot serve ${what}. Run this app with runtime: "native".${hint}`);
  }

  has(symbol: string): boolean {
    return this.#bound.has(symbol);
  }

  /** Calls a symbol as the SDK would, through its handler. */
  call(symbol: string, ...args: unknown[]): unknown {
    const bound = this.#bound.get(symbol);
    if (!bound) throw new Error(`This version of Electrobun has no ${symbol}.`);
    return bound.call(...args.map(encode));
  }

  #openDawn(path: string, declarations: Declarations): object {
    let library: object;
    try {
      library = this.#open("dawn", path, declarations);
    } catch (error) {
      this.onDawn(path, (error as Error).message);
      throw error;
    }
    this.onDawn(path);
    return library;
  }

  #open(library: Library, path: string, declarations: Declarations): object {
    const opened = this.native || library === "dawn" ? this.dlopen(path, declarations as never) : undefined;
    const symbols: Record<string, Fn> = {};
    for (const [name, declaration] of Object.entries(declarations)) {
      if (this.#omitted.has(name)) continue;
      const args = (declaration.args ?? []).map(typeOf);
      const symbol = (opened?.symbols as Record<string, Fn> | undefined)?.[name];
      const real: Fn | undefined =
        symbol && args.includes(ffi.FFIType.function)
          ? (...raw) => symbol(...raw.map((value) => this.#mended.get(value as object)?.() ?? value))
          : symbol;
      // 2.x opens its core first, and again for some features. The wrapper repeats some names with other arguments.
      const isOwn = (this.#bound.get(name)?.library ?? library) === library;
      const handler = isOwn ? this.#handlers[name] : undefined;
      const handled = handler && this.#bind(handler, args, real);
      const declared = { name, library, args, returns: typeOf(declaration.returns) };
      const standIn = isOwn && (library === "core" || library === "wrapper") && this.standIn(declared, handled);
      const served = standIn || handled || real || (() => this.refuse(name));
      const [isClaimed, claimant] = (args[0] === ffi.FFIType.ptr && this.#claims.get(name)) || [];
      const claimed = claimant && this.#bind(claimant, args, real);
      symbols[name] = claimed ? (...raw) => (isClaimed?.(raw[0] as number) ? claimed : served)(...raw) : served;
      if (!this.#bound.has(name)) this.#bound.set(name, { library, call: symbols[name] });
    }
    if (library === "wrapper") this.onLoaded();
    return { symbols, close: () => opened?.close() };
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
