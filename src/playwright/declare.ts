/** Playwright reads a test's place from the stack, and its fixtures from its text. It has no option for either. */
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import type { Location, TestInfo } from "@playwright/test";
import { changedPlaywright } from "./internals.ts";

/** Calls `test(...args)` from `place`. */
export function declareAt<Args extends unknown[]>(place: Location, test: (...args: Args) => void, ...args: Args): void {
  const source = `(test, args) => {\n${" ".repeat(Math.max(place.column - 1, 0))}test(...args); }`;
  runInThisContext(source, { filename: place.file, lineOffset: place.line - 2 })(test, args);
}

/** For a running test that `declareAt` has declared. */
export function checkPlace({ file }: TestInfo): void {
  if (!file || file === fileURLToPath(import.meta.url)) throw changedPlaywright("place a test at its definition");
}

/** Makes `run` take the fixtures that `model` takes. A Playwright that looks past this refuses `run`'s own parameters. */
export function withFixturesOf<Run extends object>(model: object, run: Run): Run {
  return Object.assign(run, { toString: () => String(model) });
}
