import type { Context } from "../core/context.ts";
import type { WaitOptions } from "../core/life.ts";
import { HANDLE, pack, unpack } from "../protocol/values.ts";

/** The exports of `electrobun/bun`. For their types, annotate the parameter with `typeof import("electrobun/bun")`. */
// biome-ignore lint/suspicious/noExplicitAny: the SDK is the app's own copy, in a version that the driver cannot know
export type Sdk = any;

/** An argument as the main process gets it, with each handle's value in that handle's place. */
export type Unboxed<Arg> =
  Arg extends JSHandle<infer Value>
    ? Value
    : Arg extends readonly unknown[] | Record<string, unknown>
      ? { [Key in keyof Arg]: Unboxed<Arg[Key]> }
      : Arg;

/** Code for the main process. It gets the SDK, or a handle's value, then the argument and the launch's `modules`. */
export type MainFunction<Arg, Result, On = Sdk> =
  string | ((on: On, arg: Unboxed<Arg>, modules: Sdk) => Result | Promise<Result>);

interface Evaluation extends WaitOptions {
  /** What the code gets in place of the SDK. */
  on?: JSHandle;
  /** Whether the result stays in the app, and a handle comes back. */
  keep?: boolean;
}

export async function evaluate<Arg, Result>(
  context: Context,
  code: MainFunction<Arg, Result>,
  arg?: Arg,
  { on, keep = false, timeout }: Evaluation = {},
): Promise<Result> {
  const request = context.channel.request("evaluate", String(code), pack(arg), keep, on?.[HANDLE] ?? null);
  const result = await context.life.within("The code in the app's main process did not return.", request, { timeout });
  return unpack(result, (id) => new JSHandle(context, id)) as Result;
}

/** Playwright's `JSHandle`, for a value in the main process. It can be any part of an argument of `evaluate`. */
export class JSHandle<Value = Sdk> {
  /** What the app knows the value by. */
  readonly [HANDLE]: string;
  readonly #context: Context;

  constructor(context: Context, id: string) {
    this.#context = context;
    this[HANDLE] = id;
  }

  /** Runs a function in the main process, on this value. */
  evaluate<Result, Arg = undefined>(code: MainFunction<Arg, Result, Value>, arg?: Arg): Promise<Result> {
    return this.#run("Evaluate on a handle", code, arg);
  }

  /** The same, with a handle to the result. */
  evaluateHandle<Result, Arg = undefined>(
    code: MainFunction<Arg, Result, Value>,
    arg?: Arg,
  ): Promise<JSHandle<Result>> {
    return this.#run("Evaluate on a handle", code, arg, true);
  }

  /** A handle to one property. */
  getProperty(name: string): Promise<JSHandle> {
    return this.#run(`Get the property ${name} of a handle`, "(value, name) => value[name]", name, true);
  }

  /** A handle to each of the value's own properties. */
  getProperties(): Promise<Map<string, JSHandle>> {
    return this.#context.hook("Get the properties of a handle", async () => {
      const names = await this.evaluate<string[]>("(value) => Object.keys(value ?? {})");
      return new Map(await Promise.all(names.map(async (name) => [name, await this.getProperty(name)] as const)));
    });
  }

  /** A copy of the value. */
  jsonValue(): Promise<Value> {
    return this.#run("Read a handle", "(value) => value");
  }

  /** The main process has no elements. */
  asElement(): null {
    return null;
  }

  /** Lets the app forget the value. */
  async dispose(): Promise<void> {
    if (!this.#context.life.ended) this.#context.channel.send("releaseHandle", this[HANDLE]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #run<Result>(title: string, code: unknown, arg?: unknown, keep?: boolean): Promise<Result> {
    return this.#context.hook(title, () =>
      evaluate<unknown, Result>(this.#context, String(code), arg, { on: this, keep }),
    );
  }
}
