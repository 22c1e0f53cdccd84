/** Makes each hook a step in Playwright's report and trace. */
import { fileURLToPath } from "node:url";
import { type Location, test } from "@playwright/test";
import type { StepRunner } from "../../driver/steps.ts";

const OWN_CODE = fileURLToPath(new URL("../..", import.meta.url));

/** The line of the user's that called the hook. */
function caller(): Location | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 30;
  const { stack = "" } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  for (const [, place = "", line, column] of stack.matchAll(/^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/gm)) {
    const file = place.startsWith("file:") ? fileURLToPath(place) : place;
    if (file.startsWith("node:") || file.startsWith(OWN_CODE) || /[\\/]node_modules[\\/]/.test(file)) continue;
    return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}

export const reportStep: StepRunner = (title, run) => test.step(title, run, { location: caller(), box: true });
