import type { TestInfo } from "@playwright/test";
import { changedPlaywright } from "./internals.ts";

export interface Step {
  category: string;
  title: string;
  error?: unknown;
  endWallTime?: number;
}

/** A running test's steps so far. Playwright shows them only to reporters, and a reporter cannot fail a test. */
export function stepsOf(testInfo: TestInfo): Step[] {
  const map = (testInfo as { _stepMap?: unknown })._stepMap;
  const steps: Step[] = map instanceof Map ? [...map.values()] : [];
  // By the time that a test's function runs, its "Before Hooks" have ended.
  if (steps.some(({ category, endWallTime }) => category === "hook" && endWallTime)) return steps;
  throw changedPlaywright("see a script's assertions");
}
