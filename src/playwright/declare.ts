/** Playwright reads a test's place from the stack, and its fixtures from its text. It has no option for either. */
import { runInThisContext } from "node:vm";
import type { Location } from "@playwright/test";
import { runner } from "./contract.ts";

/** Calls `test(...args)` from `place`. */
export function declareAt<Args extends unknown[]>(place: Location, test: (...args: Args) => void, ...args: Args): void {
  runner.needs("place");
  callAt(place, test, args);
}

export function callAt(place: Location, test: object, args: unknown[]): void {
  const source = `(test, args) => {\n${" ".repeat(Math.max(place.column - 1, 0))}test(...args); }`;
  runInThisContext(source, { filename: place.file, lineOffset: place.line - 2 })(test, args);
}

/** Makes `run` take the fixtures that `model` takes. A Playwright that looks past this refuses `run`'s own parameters. */
export function withFixturesOf<Run extends object>(model: object, run: Run): Run {
  return Object.assign(run, { toString: () => String(model) });
}
