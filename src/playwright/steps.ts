import type { TestInfo } from "@playwright/test";
import { holdsFor } from "./contract.ts";

export interface Step {
  category: string;
  title: string;
  error?: unknown;
  endWallTime?: number;
}

/** A running test's steps so far. Playwright shows them only to reporters, and a reporter cannot fail a test. */
export function stepsOf(testInfo: TestInfo): Step[] | undefined {
  if (!holdsFor(testInfo, "steps")) return undefined;
  return [...(testInfo as unknown as { _stepMap: Map<string, Step> })._stepMap.values()];
}
