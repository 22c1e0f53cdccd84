import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { changedPlaywright, requireInternal } from "./internals.ts";

/** Fields for a matcher's result, as `toHaveScreenshot` has them: the test goes on, fails, and is not retried. */
export function failsSoftly(message: string): object {
  const fields = { softError: new Error(message), shouldNotRetryTest: true };
  // A field that Playwright no longer read would let the test pass.
  const file = join(requireInternal.resolve("playwright/package.json"), "../lib/matchers/expect.js");
  const source = existsSync(file) ? readFileSync(file, "utf8") : "";
  if (Object.keys(fields).every((name) => source.includes(name))) return fields;
  throw changedPlaywright("fail a test that has written a baseline");
}
