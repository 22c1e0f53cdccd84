/** The probes that need a running test. */
import { deepEqual, equal, ok } from "node:assert/strict";
import { expect, request, type TestInfo, test } from "@playwright/test";
import { probe, StandIn, testLaunchOptions } from "../../driver/internal.ts";
import type { RunnerPart } from "./contract.ts";
import { checkSteppable, defaultTimeoutOf, testControls } from "./debug.ts";
import { callAt, withFixturesOf } from "./declare.ts";
import { failsSoftly } from "./matchers.ts";
import { stepsOf } from "./steps.ts";
import { keepTraces } from "./traces.ts";

const probeTest = (name: RunnerPart, attempt: (testInfo: TestInfo) => unknown) =>
  test(name, () => probe(name, () => attempt(test.info())));

test.use({ trace: { mode: "retain-on-failure", sources: false }, launchOptions: { slowMo: 1 } });

const place = { file: "/a/definition.ts", line: 12, column: 3 };
const hasFixtures = withFixturesOf(
  ({ locale }: { locale?: string }) => locale,
  (fixtures: { locale?: string }, { line }: TestInfo) =>
    probe("place", () => deepEqual([line, fixtures.locale], [place.line, "en-US"])),
);
try {
  callAt(place, test, ["place", hasFixtures]);
} catch (error) {
  probeTest("place", () => Promise.reject(error));
}

probeTest("steps", (testInfo) => {
  expect(1).toBe(1);
  const { category, endWallTime, error } = stepsOf(testInfo)?.at(-1) ?? {};
  deepEqual([category, typeof endWallTime, error], ["expect", "number", undefined]);
});

probeTest("launch", () => {
  const { slowMo, tracesDir } = testLaunchOptions();
  deepEqual([slowMo, typeof tracesDir], [1, "string"]);
});

probeTest("crash", async (testInfo) => {
  let asked = false;
  keepTraces(testInfo, () => (asked = true));
  await (await request.newContext()).dispose();
  ok(asked, "A trace is dropped without asking.");
});

probeTest("stepping", async (testInfo) => {
  const page = await new StandIn().page();
  testControls(testInfo);
  checkSteppable(page);
  page.setDefaultTimeout(1234);
  equal(defaultTimeoutOf(page), 1234);
});

// It is the last, since a test that fails ends its worker.
probeTest("baseline", (testInfo) => {
  equal(testInfo.retry, 0, "The test is retried.");
  expect
    .extend({ toWrite: () => ({ pass: true, message: () => "", ...failsSoftly("Written.") }) })(1)
    .toWrite();
  equal(testInfo.errors.length, 1, "The test does not fail.");
});
