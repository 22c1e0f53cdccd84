import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { isV2 } from "../support/kitchen.ts";
import { escaped, type Run, runScripts, runTrials, SDK_CONFIG, test } from "./copy.ts";
import { breakSdk, type SdkBreak } from "./sdk-breaks.ts";

const SEED = process.env.KITCHEN_SEED ?? "1";
const [TRIED, NEEDED] = [30, 28];
/** By id, why no person would see a break in the interactive tests. The reasons are model-labelled. */
const unseen: Record<string, string> = JSON.parse(readFileSync(new URL("unseen.json", import.meta.url), "utf8"));

const reaches = ({ passed, annotations }: Run, { id }: SdkBreak) =>
  passed && annotations.some(({ description }) => description === id);
const describe = ({ id, file, line, change }: SdkBreak) => `${id} ${file}:${line} ${change}`;

test.skip(!isV2, "The breaks are for the devkit of 2.x.");

test(`the scripts catch ${NEEDED} of ${TRIED} seeded breaks of the SDK`, async ({ copy }) => {
  test.setTimeout(0);
  const drawn = breakSdk(copy, SEED);
  const intact = await runScripts(copy, [SDK_CONFIG]);
  expect(
    intact.filter(({ failed }) => failed),
    "with no break on, all pass",
  ).toEqual([]);

  const tried = drawn.filter((one) => !unseen[one.id] && intact.some((run) => reaches(run, one))).slice(0, TRIED);
  expect(tried).toHaveLength(TRIED);
  /** The scripts that reach a break. The one that reaches most of its file comes first. */
  const scriptsFor = (one: SdkBreak) => {
    const share = (run: Run) => drawn.filter((other) => other.file === one.file && reaches(run, other)).length;
    return intact.filter((run) => reaches(run, one)).sort((a, b) => share(b) - share(a));
  };

  const missed = new Map(tried.map((one) => [one, scriptsFor(one)]));
  // A round gives each break that is left its next script.
  while ([...missed.values()].some((scripts) => scripts.length > 0)) {
    const trials = [...missed].flatMap(([{ id }, scripts]) =>
      scripts.splice(0, 1).map(({ title }) => [id, escaped(title)]),
    );
    const runs = await runTrials(copy, Object.fromEntries(trials));
    for (const one of missed.keys()) {
      const failure = runs.find(({ project, failed }) => project === one.id && failed);
      if (!failure) continue;
      console.log(`caught  ${describe(one)}\n        ${failure.title}: ${failure.message.split("\n")[0]}`);
      missed.delete(one);
    }
  }
  for (const one of missed.keys()) console.log(`missed  ${describe(one)}`);
  expect(TRIED - missed.size, "caught").toBeGreaterThanOrEqual(NEEDED);
});
