import type { Context } from "../core/context.ts";
import type { WaitOptions } from "../core/life.ts";
import { pack, unpack } from "../protocol/values.ts";

/** The exports of `electrobun/bun`. For their types, annotate the parameter with `typeof import("electrobun/bun")`. */
// biome-ignore lint/suspicious/noExplicitAny: the SDK is the app's own copy, in a version that the driver cannot know
export type Sdk = any;

export type MainFunction<Arg, Result> =
  string | ((electrobun: Sdk, arg: Arg, modules: Sdk) => Result | Promise<Result>);

export async function evaluate<Arg, Result>(
  { channel, life }: Context,
  code: MainFunction<Arg, Result>,
  arg?: Arg,
  options: WaitOptions = {},
): Promise<Result> {
  const request = channel.request("evaluate", String(code), pack(arg));
  return unpack(await life.within("The code in the app's main process did not return.", request, options)) as Result;
}
