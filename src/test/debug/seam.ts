/** All that the fixtures and the runner know of the debugger. Outside `debug` these calls do nothing. */
import type { TestInfo } from "@playwright/test";
import { currentPlan } from "../../plan/index.ts";
import { type Debugged, setDebugged } from "./current.ts";

export { debugged } from "./current.ts";

/** Puts the test under the debugger, if it is the chosen one. Returns the function that ends that. */
export async function debugIfChosen(testInfo: TestInfo): Promise<() => void> {
  const plan = currentPlan()?.debug;
  if (plan?.testId !== testInfo.testId) return () => {};
  const { DebuggedTest } = await import(plan.module);
  const test: Debugged & { close(): void } = new DebuggedTest(testInfo, plan);
  setDebugged(test);
  return () => {
    test.close();
    setDebugged(undefined);
  };
}
