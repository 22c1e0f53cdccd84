/** Makes assertions steps. Playwright has no place to wait before one, so under `debug` `expect` is wrapped. */
import { inspect } from "node:util";
import { isLocator } from "../../../driver/internal.ts";
import { currentPlan } from "../../plan/index.ts";
import { debugged } from "./current.ts";

type Call = (...args: unknown[]) => unknown;

/** The matchers that judge a page or a locator as a value, without waiting. */
const ON_VALUES =
  /^to(Be|Equal|StrictEqual|Be(Defined|Undefined|Null|Truthy|Falsy|InstanceOf)|HaveProperty|MatchObject)$/;

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return inspect(value, { depth: 0, maxArrayLength: 5, breakLength: Number.POSITIVE_INFINITY });
}

/** `retrying` names the matchers that return a promise, beyond Playwright's own. */
export function steppable<Expect extends object>(expect: Expect, retrying: string[]): Expect {
  if (!currentPlan()?.debug) return expect;

  function matcher(call: Call, actual: unknown, words: string[]): Call {
    const name = words.at(-1) as string;
    const onPage = isLocator(actual) || typeof (actual as { mainFrame?: unknown })?.mainFrame === "function";
    const waits = words.includes("poll") || [...retrying, "toPass"].includes(name) || (onPage && !ON_VALUES.test(name));
    // A promise that rejects must have its handler before any pause.
    const listens = words.includes("resolves") || words.includes("rejects");
    return (...args) => {
      const run = () => call(...args);
      if (!debugged) return run();
      const title = ["Expect", ...words, ...args.slice(0, 1).map(show)].join(" ").slice(0, 200);
      if (!waits && !listens) return debugged.instant(title, run);
      const subject = onPage ? (actual as object) : undefined;
      return debugged.step({ title, subject, listens, asserts: true, repeatable: () => !listens }, async () => run());
    };
  }

  const matchers = (all: object, actual: unknown, words: string[]): object =>
    new Proxy(all, {
      get(target, name) {
        const value = Reflect.get(target, name);
        if (typeof name !== "string" || !Object.hasOwn(target, name)) return value;
        return (typeof value === "function" ? matcher : matchers)(value, actual, [...words, name]);
      },
    });

  const wrap = (inner: Call, words: string[]): Call =>
    new Proxy(inner, {
      apply: (target, _, args) => matchers(target(...args) as object, args[0], words),
      get(target, name) {
        const value = Reflect.get(target, name);
        if (name === "soft" || name === "poll") return wrap(value, [...words, name]);
        if (name === "configure" || name === "extend") return (...args: unknown[]) => wrap(value(...args), words);
        return value;
      },
    });

  return wrap(expect as Call, []) as Expect;
}
