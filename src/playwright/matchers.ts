import { runner } from "./contract.ts";

/** Fields for a matcher's result, as `toHaveScreenshot` has them: the test goes on, fails, and is not retried. */
export function failsSoftly(message: string): object {
  runner.needs("baseline");
  return { softError: new Error(message), shouldNotRetryTest: true };
}
