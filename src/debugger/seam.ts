/** All that the fixtures and the runner know of the debugger. Outside `debug` these calls do nothing. */
import type { TestInfo } from "@playwright/test";
import { currentPlan } from "../runner/plan.ts";
import { setDebugged } from "./current.ts";

export { debugged } from "./current.ts";

/** Puts the test under the debugger, if it is the chosen one. Returns the function that ends that. */
export async function debugIfChosen(testInfo: TestInfo): Promise<() => void> {
  const plan = currentPlan()?.debug;
  if (plan?.testId !== testInfo.testId) return () => {};
  const { DebuggedTest } = await import("./worker/debugged-test.ts");
  const test = new DebuggedTest(testInfo, plan);
  setDebugged(test);
  return () => {
    test.close();
    setDebugged(undefined);
  };
}
