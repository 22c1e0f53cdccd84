import type { TestInfo } from "@playwright/test";
import { stepsOf } from "../../playwright/steps.ts";

/** Returns a check that throws unless an `expect` has held since the check before, and none has failed or still runs. */
export function watchAssertions(testInfo: TestInfo): () => void {
  let from = stepsOf(testInfo)?.length;
  return () => {
    const steps = stepsOf(testInfo);
    const assertions = steps?.slice(from).filter(({ category }) => category === "expect");
    from = steps?.length;
    const running = assertions?.find(({ endWallTime }) => !endWallTime);
    if (running)
      throw new Error(`The script gave its verdict before this had ended: ${running.title}. Is an await missing?`);
    if (testInfo.status === "timedOut") throw new Error("The test ran out of time before the script's verdict.");
    if (testInfo.errors.length > 0) throw new Error("A soft assertion of the script has failed.");
    if (!assertions || assertions.some(({ error }) => !error)) return;
    throw new Error("The script asserts nothing. Add an expect() for what the instructions ask a person to check.");
  };
}
