/** All that the driver needs of Playwright Test beyond its documented API, as driver/playwright/contract.ts has it for the core. */
import { createRequire } from "node:module";
import type { TestInfo } from "@playwright/test";
import { Contract } from "../../driver/internal.ts";

// "playwright" is a dependency of @playwright/test, and a package manager may keep it out of this package's sight.
export const requireInternal = createRequire(createRequire(import.meta.url).resolve("@playwright/test"));

const PARTS = {
  config: { does: "load a config" },
  runner: { does: "add the suite's tests to a run" },
  place: { does: "place a suite's test at its definition" },
  steps: { does: "check that a script asserts something" },
  launch: { does: "take slowMo, and the folder of a running test's trace, from the runner" },
  crash: { does: "keep the trace of an app that crashes" },
  stepping: { does: "step through a test, or stop its timeout during a launch" },
  baseline: { does: "fail a test that has written a baseline" },
};

export type RunnerPart = keyof typeof PARTS;

export const runner = new Contract(PARTS, {
  manifest: requireInternal.resolve("playwright/package.json"),
  sources: [
    ...["index", "program", "cli/testActions", "common/index", "runner/index"].map((name) => `lib/${name}.js`),
    ...["lib/matchers/expect.js", "lib/worker/workerProcessEntry.js", "../playwright-core/lib/coreBundle.js"],
  ],
  probes: new URL("probes.js", import.meta.url),
});

/** For a part without which a test can go on. If it is lost, the test gets a note. */
export function holdsFor({ annotations }: TestInfo, name: RunnerPart): boolean {
  if (runner.holds(name)) return true;
  const description = runner.loss(name);
  if (!annotations.some((known) => known.description === description)) annotations.push({ type: "note", description });
  return false;
}
