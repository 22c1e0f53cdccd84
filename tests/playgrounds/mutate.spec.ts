import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { allMutants, mutantsOf } from "../../scripts/mutate/mutants.js";
import { ROOT } from "../support/apps.ts";

const all = () => allMutants(join(ROOT, "playgrounds"));

test("a break changes one thing that runs, and no import or type", () => {
  const source = 'import a from "a";\ntype Kind = "x";\nif (a) go(1 + 2);';
  expect(mutantsOf("a.ts", source).map((mutant) => mutant.source.split("\n")[2])).toEqual([
    "if (!(a)) go(1 + 2);",
    "if (a) ;",
    "if (a) go(((1) - (2)));",
    "if (a) go(3 + 2);",
    "if (a) go(1 + 5);",
  ]);
});

test("each break that is excused as harmless still exists", () => {
  const harmless = Object.keys(JSON.parse(readFileSync(join(ROOT, "scripts/mutate/harmless.json"), "utf8")));
  expect(all().map(({ id }) => id)).toEqual(expect.arrayContaining(harmless));
});
