/** The agent's own way into the Dawn library that the SDK has loaded. The layouts are those of `webgpu.h` on 64 bits. */
import { memoryAt, type Pointer, pointerTo } from "../core/memory.ts";
import type { Seam } from "../core/seam.ts";

type Word = number | bigint;

/** The number of arguments of each function. All are integers or pointers, and so is what it returns. */
const FUNCTIONS = {
  AdapterGetInstance: 1,
  AdapterRelease: 1,
  BufferGetConstMappedRange: 3,
  BufferGetMapState: 1,
  BufferRelease: 1,
  BufferUnmap: 1,
  CommandBufferRelease: 1,
  CommandEncoderCopyTextureToBuffer: 4,
  CommandEncoderCopyTextureToTexture: 4,
  CommandEncoderFinish: 2,
  CommandEncoderRelease: 1,
  DeviceAddRef: 1,
  DeviceCreateBuffer: 2,
  DeviceCreateCommandEncoder: 2,
  DeviceCreateTexture: 2,
  DeviceGetAdapter: 1,
  DeviceGetQueue: 1,
  DeviceRelease: 1,
  InstanceRelease: 1,
  InstanceWaitAny: 4,
  QueueRelease: 1,
  QueueSubmit: 3,
  SurfaceGetCapabilities: 3,
  TextureAddRef: 1,
  TextureRelease: 1,
};
/** The same for those that end with a struct of five words, which `bun:ffi` cannot pass by value. */
const WITH_CALLBACK = {
  AdapterRequestDevice: 2,
  BufferMapAsync: 4,
  InstanceRequestAdapter: 2,
  QueueOnSubmittedWorkDone: 1,
};
/** On x64 outside Windows such a struct lies on the stack, as arguments after the sixth do. Elsewhere it is a pointer. */
const ON_STACK = process.arch === "x64" && process.platform !== "win32";
const REGISTERS = 6;
const CALLBACK_WORDS = 5;
const WAIT_ANY_ONLY = 1;

export const MAP = { read: 1, pending: 2, mapped: 3 };
const GPU_TIMEOUT_MS = 30_000;

/** A struct, as a pointer that is good for the next few calls. Each field is a word, or two 32-bit halves. */
export function struct(...fields: (Word | [number, number])[]): Pointer {
  const word = (field: (typeof fields)[number]) =>
    Array.isArray(field) ? BigInt(field[0]) | (BigInt(field[1]) << 32n) : BigInt(field);
  return pointerTo(BigUint64Array.from(fields, word));
}

export const wordsAt = (pointer: number, count: number) => new BigUint64Array(memoryAt(pointer as Pointer, count * 8));
export const halvesAt = (pointer: number, count: number) => new Uint32Array(memoryAt(pointer as Pointer, count * 4));
export const bytesAt = (pointer: number, count: number) => new Uint8Array(memoryAt(pointer as Pointer, count));

export class Dawn {
  readonly #symbols: Record<string, (...args: Word[]) => Word>;
  readonly #ignore: Pointer;

  constructor(
    private readonly seam: Seam,
    path: string,
  ) {
    const lengths = [
      ...Object.entries(FUNCTIONS),
      ...Object.entries(WITH_CALLBACK).map(([name, own]) => [name, ON_STACK ? REGISTERS + CALLBACK_WORDS : own + 1]),
    ];
    const declared = lengths.map(([name, length]) => [
      `wgpu${name}`,
      { args: Array(length).fill("u64"), returns: "u64" },
    ]);
    this.#symbols = seam.dlopen(path, Object.fromEntries(declared)).symbols as never;
    this.#ignore = this.callback([], () => {});
  }

  call(name: keyof typeof FUNCTIONS, ...args: Word[]): number {
    const result = this.#symbols[`wgpu${name}`]?.(...args.map(BigInt)) ?? 0;
    // An enum fills only half of the register.
    return Number(name === "BufferGetMapState" ? BigInt.asUintN(32, BigInt(result)) : result);
  }

  /** Starts what ends with a callback, and gives its future. `info` is that callback's struct. */
  begin(name: keyof typeof WITH_CALLBACK, args: Word[], info: Iterable<Word> = this.info()): bigint {
    const rest = ON_STACK ? [...Array(REGISTERS - args.length).fill(0), ...info] : [struct(...info)];
    return BigInt(this.#symbols[`wgpu${name}`]?.(...[...args, ...rest].map(BigInt)) ?? 0);
  }

  /** For a callback that only `wait` calls, and so on this thread. */
  info(callback: number = this.#ignore): Word[] {
    return [0, WAIT_ANY_ONLY, callback, 0, 0];
  }

  /** It is never freed. */
  callback(args: ("u32" | "ptr" | "u64")[], run: (...args: never[]) => void): Pointer {
    return new this.seam.JSCallback(run, { args, returns: "void" }).ptr as Pointer;
  }

  isDone(instance: number, future: Word, nanoseconds: Word = 0): boolean {
    const info = BigUint64Array.of(BigInt(future), 0n);
    this.call("InstanceWaitAny", instance, 1, pointerTo(info), nanoseconds);
    return info[1] !== 0n;
  }

  /** Electrobun makes its instances without the feature that lets Dawn block. */
  wait(instance: number, future: bigint): void {
    for (let waited = 0; !this.isDone(instance, future); waited++) {
      if (waited > GPU_TIMEOUT_MS) throw new Error(`The GPU did not finish its work in ${GPU_TIMEOUT_MS} ms.`);
      Bun.sleepSync(1);
    }
  }

  /** Hands over the bytes of a buffer and unmaps it. Returns whether it was mapped. */
  takeMapped(buffer: number, offset: Word, size: Word, use: (bytes: Uint8Array) => void): boolean {
    if (this.call("BufferGetMapState", buffer) !== MAP.mapped) return false;
    const range = this.call("BufferGetConstMappedRange", buffer, offset, size);
    if (range) use(bytesAt(range, Number(size)));
    this.call("BufferUnmap", buffer);
    return range !== 0;
  }
}
