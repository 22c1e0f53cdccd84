import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { isV2 } from "../support/kitchen.ts";
import { breaks } from "./breaks.ts";
import { escaped, runScripts, test } from "./copy.ts";

test.skip(isV2, "The edits are for v1.18.1.");

// One copy serves all the breaks, because each is in a playground of its own and each copy has to be built.
test("a broken copy of each playground fails its script, for the reason of the break", async ({ copy }) => {
  for (const [name, right, wrong] of breaks.map(({ edit }) => edit)) {
    const file = join(copy, "src", name);
    const source = readFileSync(file, "utf8");
    if (!source.includes(right)) throw new Error(`src/${name} has no ${right}. Is the checkout at v1.18.1?`);
    writeFileSync(file, source.replace(right, wrong));
  }
  const titles = breaks.map(({ script }) => escaped(script)).join("|");
  const runs = await runScripts(copy, [`--grep=: (${titles}) @converted`]);
  for (const { script, says } of breaks) {
    const run = runs.find(({ title }) => title.endsWith(`: ${script}`));
    expect.soft(run, script).toMatchObject({ failed: true, message: expect.stringMatching(says) });
  }
});
