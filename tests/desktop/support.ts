import { LAB, test as lab } from "../support/lab.ts";

export { expect } from "../support/lab.ts";

/** The lab, with `desktop: "real"`. */
export const test = lab.extend({ electrobun: { app: LAB, desktop: "real" } });

export function needsRealBuild() {
  test.skip(
    process.env.ELECTROBUN_RUNTIME !== "native" || process.platform !== "linux",
    'Needs upstream: desktop: "real" needs a build of Electrobun, on Linux.',
  );
}
