/**
 * Makes a script's Playwright calls steps. Playwright's instrumentation cannot wait, and its own debugger sees neither
 * the line of a hook nor a call before its timeout has begun, so the methods are wrapped.
 */
import { errors, type Locator, type Page } from "playwright-core";
import { after, isLocator, makesSteps, show } from "../../../../driver/internal.ts";
import {
  checkSteppable,
  defaultTimeoutOf,
  isAsyncMethod,
  type Method,
  wrapAssertions,
} from "../../../playwright/debug.ts";
import { callers, isDriversCode } from "../../../test/callers.ts";
import { debugged } from "../../../test/debug/current.ts";
import { locatorSource } from "../../drive/script/locator.ts";

const PLAYWRIGHT = /[\\/]node_modules[\\/](@playwright[\\/]test|playwright(-core)?)[\\/]/;
/** The methods that listen from the moment of the call, and the position of their options. */
const LISTENERS: Record<string, number> = {
  waitForEvent: 1,
  waitForRequest: 1,
  waitForResponse: 1,
  waitForNavigation: 0,
};

const wrapped = new WeakSet<object>();

export function wrapPlaywright(page: Page): void {
  if (!wrapped.has(Object.getPrototypeOf(page))) checkSteppable(page);
  const { keyboard, mouse, touchscreen } = page;
  for (const object of [page, page.locator("*"), page.mainFrame(), page.context(), keyboard, mouse, touchscreen]) {
    wrapClassOf(object);
    wrapReplaced(object);
  }
}

/** The driver gives some pages methods of their own, such as those that a renderer cannot serve. */
function wrapReplaced(object: object): void {
  if (wrapped.has(object)) return;
  wrapped.add(object);
  const prototype = Object.getPrototypeOf(object);
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(object))) {
    const original = Object.getOwnPropertyDescriptor(prototype, name)?.value;
    if (typeof value === "function" && wrapped.has(original)) Object.assign(object, { [name]: asStep(name, value) });
  }
}

function wrapClassOf(object: object): void {
  const prototype = Object.getPrototypeOf(object);
  if (wrapped.has(prototype)) return;
  wrapped.add(prototype);
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (!isAsyncMethod(name, value)) continue;
    prototype[name] = asStep(name, value);
    wrapped.add(prototype[name]);
  }
  if (isLocator(object)) wrapAssertions(object, asAssertion);
}

function asStep(name: string, method: Method): Method {
  return function wrapper(...args) {
    const [caller] = debugged && makesSteps() ? callers(wrapper) : [];
    if (!debugged || !caller || isDriversCode(caller) || PLAYWRIGHT.test(caller.file)) return method.apply(this, args);
    const title = titleOf(name, args, this);
    // Playwright would open its own inspector.
    if (name === "pause") return debugged.step({ title, stops: true }, async () => {});
    if (Object.hasOwn(LISTENERS, name)) {
      return debugged.step({ title, listens: true }, () => listen(this, method, args, LISTENERS[name] as number));
    }
    const repeatable = (error: unknown) => error instanceof errors.TimeoutError;
    return debugged.step({ title, subject: this, repeatable }, async () => {
      const result = await method.apply(this, args).catch((error) => Promise.reject(renamed(error, this, name)));
      for (const handle of [result].flat()) if (handle instanceof Object && "asElement" in handle) wrapClassOf(handle);
      return result;
    });
  };
}

/** Playwright reads a call's name from the stack, which the wrappers have changed. */
function renamed(error: unknown, owner: object, name: string): unknown {
  const kind = owner.constructor.name.replace(/[_\d]/g, "").replace(/^./, (start) => start.toLowerCase());
  if (error instanceof Error) error.message = error.message.replace(/^[\w$]+\.[\w$]+: /, () => `${kind}.${name}: `);
  return error;
}

/** Catches the assertions of an `expect` that was imported from Playwright itself. */
function asAssertion(method: Method): Method {
  return function (...args) {
    const run = () => method.apply(this, args);
    return debugged?.step({ title: `Expect ${args[0]}`, subject: this, asserts: true }, run) ?? run();
  };
}

/** Listens with no timeout of Playwright's, and with one that stops during a pause. */
function listen(owner: object, method: Method, args: unknown[], position: number): Promise<unknown> {
  const given = args[position];
  const options = (typeof given === "function" ? { predicate: given } : (given ?? {})) as { timeout?: number };
  const timeout = options.timeout ?? defaultTimeoutOf(owner);
  const heard = method.call(owner, ...args.slice(0, position), { ...options, timeout: 0 });
  if (!timeout) return heard;
  return new Promise((resolve, reject) => {
    const what = position > 0 ? show(args[0]) : "a navigation";
    const cancel = after(timeout, () =>
      reject(new errors.TimeoutError(`Timeout ${timeout}ms exceeded while waiting for ${what}`)),
    );
    heard.then(resolve, reject).finally(cancel);
  });
}

function titleOf(name: string, args: unknown[], owner: object): string {
  const words = name.replace(/[A-Z]+/g, (start) => ` ${start.length > 1 ? start : start.toLowerCase()}`);
  const plain = args.filter((arg) => typeof arg === "string" || typeof arg === "number").map(show);
  const target = isLocator(owner) && (plain.length > 0 ? `in ${inWords(owner)}` : inWords(owner));
  return [words.charAt(0).toUpperCase() + words.slice(1), plain.join(", "), target].filter(Boolean).join(" ");
}

/** `button "Open"` for `getByRole("button", { name: "Open" })`. */
function inWords(locator: Locator): string {
  const source = locatorSource(locator);
  const [, role, text] = /^getBy(?:Role\("(\w+)"(?:, { name: )?|\w+\()("(?:\\.|[^"\\])*")?[^.]*$/.exec(source) ?? [];
  return (
    locator.description() ?? ([role, text].filter(Boolean).join(" ") || source.replace(/^locator\("([^"]*)"\)$/, "$1"))
  );
}
