/** The private parts of Playwright that the debugger needs. */
import type { TestInfo } from "@playwright/test";
import type { Locator, Page } from "playwright-core";
import { SetupError } from "../../driver/internal.ts";
import { runner } from "./contract.ts";

export type Method = (this: object, ...args: unknown[]) => Promise<unknown>;

/** What Playwright's own debugger uses. */
interface TestInternals {
  _setIgnoreTimeouts(ignore: boolean): void;
  _onDidFinishTestFunctionCallbacks: Set<() => Promise<void>>;
}

interface Timed {
  _timeoutSettings?: { timeout?(options: object): { timeout?: number } };
}

function check(holds: unknown, part: string): asserts holds {
  if (!holds) throw new SetupError(`${runner.loss("stepping")} It has changed ${part}.`);
}

export function testControls(testInfo: TestInfo) {
  const internals = testInfo as unknown as TestInternals;
  check(typeof internals._setIgnoreTimeouts === "function", "the way to stop a test's timeout");
  check(internals._onDidFinishTestFunctionCallbacks instanceof Set, "the hook at the end of a test's function");
  return {
    ignoreTimeouts: (ignore: boolean) => internals._setIgnoreTimeouts(ignore),
    /** Runs `callback` before `afterEach` and the fixtures' teardown. */
    afterTestFunction: (callback: () => Promise<void>) => internals._onDidFinishTestFunctionCallbacks.add(callback),
  };
}

/** Whether this is a method of the API that returns a promise. One that Playwright has decorated is not `async`. */
export function isAsyncMethod(name: string, value: unknown): value is Method {
  if (typeof value !== "function" || name.startsWith("_")) return false;
  return /^async |^function\(\.\.\.args\).*_wrapApiCall/s.test(String(value));
}

/** Throws if a call could go by the debugger unseen. */
export function checkSteppable(page: Page): void {
  const locator = page.locator("*");
  const { goto, waitForEvent } = Object.getPrototypeOf(page) as Page;
  const samples = [locator.click, locator.waitFor, goto, waitForEvent, page.keyboard.press];
  check(
    samples.every((method) => isAsyncMethod("", method)) && !isAsyncMethod("", page.locator),
    "the form of its methods",
  );
  check(typeof Reflect.get(locator, "_expect") === "function", "the call behind a locator's assertions");
}

/** Wraps the one call behind every assertion on a locator. Its first argument names the assertion. */
export function wrapAssertions(locator: Locator, wrap: (method: Method) => Method): void {
  const prototype = Object.getPrototypeOf(locator);
  prototype._expect = wrap(prototype._expect);
}

/** The timeout of a page's, a frame's or a context's calls. */
export function defaultTimeoutOf(owner: object): number {
  const timed = ("page" in owner && typeof owner.page === "function" ? owner.page() : owner) as Timed;
  const timeout = timed._timeoutSettings?.timeout?.({}).timeout;
  check(typeof timeout === "number", "where it keeps the default timeout");
  return timeout;
}
