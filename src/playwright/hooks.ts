import type { TestInfo } from "@playwright/test";
import { changedPlaywright } from "./internals.ts";

/** Whether a fixture is being set up for a `beforeAll` hook, and so is torn down before the tests begin. */
export function isInBeforeAll(testInfo: TestInfo): boolean {
  const { _currentHookType } = testInfo as { _currentHookType?(): string | undefined };
  if (!_currentHookType) throw changedPlaywright("keep an app that is launched in beforeAll");
  return _currentHookType.call(testInfo) === "beforeAll";
}
