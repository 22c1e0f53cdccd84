/** All that the fixtures and the runner know of the debugger. Outside `debug` these calls do nothing. */
import type { TestInfo } from "@playwright/test";
import { currentPlan } from "../runner/plan.ts";
import type { DebuggedTest } from "./worker/debugged-test.ts";

/** The test that is being debugged in this worker. */
export let debugged: DebuggedTest | undefined;

/** Puts the test under the debugger, if it is the chosen one. Returns the function that ends that. */
export async function debugIfChosen(testInfo: TestInfo): Promise<() => void> {
  const plan = currentPlan()?.debug;
  if (plan?.testId !== testInfo.testId) return () => {};
  const { DebuggedTest } = await import("./worker/debugged-test.ts");
  debugged = new DebuggedTest(testInfo, plan);
  return () => {
    debugged?.close();
    debugged = undefined;
  };
}
