import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** The checkout that the user has named. */
export function kitchenFolder(): string {
  const named = process.env.ELECTROBUN_KITCHEN;
  if (named && existsSync(join(named, "src", "tests", "interactive"))) return resolve(named);
  throw new Error(
    `Set ELECTROBUN_KITCHEN to the kitchen/ folder of a checkout of Electrobun v1.18.1 or v2.0.1. ${
      named ? `${resolve(named)} has no src/tests/interactive.` : "It is not set."
    }`,
  );
}

/** Whether the checkout is of 2.x, which Hutch builds. */
export const isV2 = existsSync(join(kitchenFolder(), "hutch.config.ts"));

const bundle = process.env.ELECTROBUN_BUNDLE;

/** Whether the suite has its tests of CEF. 2.x leaves them out of a build without it. */
export const hasCefTests = !isV2 || !bundle || process.platform !== "linux" || existsSync(join(bundle, "bin", "cef"));

/** For `test.use` in a file of scripts. A fault that is otherwise only a note fails them, such as an error in a page. */
export const strictly = { electrobun: { failOn: "all" } } as const;
