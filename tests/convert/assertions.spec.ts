import { expect, test } from "@playwright/test";
import { assertionsOf, withLateChanges } from "../../dist/src/tools/convert/assertions.js";
import { changesBetween } from "../../dist/src/tools/convert/facts.js";

/** The steps of a run, from the lines that it has seen at the end of each. */
function run(...seen: string[][]) {
  const facts = (entries: string[] = []) => new Map([["lines", { entries, has: (entry: string) => entry }]]);
  return seen.map((lines, index) => {
    const changes = changesBetween(facts(seen[index - 1]), facts(lines));
    return { changes, prompts: [], answered: [], stirred: true };
  });
}

test("an effect that one run saw a step late is asserted after the action that caused it", () => {
  const [quick, slow] = [run(["Saved"], ["Saved", "Sent"]), run([], ["Saved", "Sent"])];
  for (const [first, second] of [
    [quick, slow],
    [slow, quick],
  ]) {
    const steps = withLateChanges(first.map((step, index) => [step, second[index]]));
    expect(steps.map(([one, other]) => assertionsOf(one, other, new Set()))).toEqual([["Saved"], ["Sent"]]);
  }
});
