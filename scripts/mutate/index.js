// Breaks one line of the playgrounds' app code at a time, and counts the breaks that their tests catch.
//
//   npm run mutate [-- --drafts] [--count N] [--seed S] [--workers N] [ID…]
//
// See docs/mutation.md.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { temporaryFolder } from "../../dist/driver/host/files.js";
import { allMutants, hash } from "./mutants.js";
import { Trial } from "./trial.js";

const TARGET = 0.95;
const HARMLESS = JSON.parse(readFileSync(new URL("./harmless.json", import.meta.url), "utf8"));

const { values, positionals: ids } = parseArgs({
  allowPositionals: true,
  options: {
    drafts: { type: "boolean" },
    count: { type: "string", default: "120" },
    seed: { type: "string", default: "0" },
    workers: { type: "string", default: "2" },
  },
});

const playgroundOf = ({ file }) => /^src\/playgrounds\/([^/]+)\//.exec(file)?.[1];
const placeOf = ({ id, file, line, change }) => `${id} ${file}:${line}  ${change}`;

function choose(all) {
  const unknown = ids.filter((id) => !all.some((mutant) => mutant.id === id));
  if (unknown.length > 0) throw new Error(`There is no break with the id ${unknown.join(", ")}.`);
  if (ids.length > 0) return all.filter(({ id }) => ids.includes(id));
  if (!/^[1-9]\d*$/.test(values.count)) throw new Error(`--count is a number above 0, not "${values.count}".`);
  const rank = ({ id }) => hash(`${values.seed} ${id}`);
  return all.toSorted((a, b) => rank(a).localeCompare(rank(b))).slice(0, Number(values.count));
}

/** Why each that was caught was. */
function hunt(trial, mutants) {
  const caught = new Map();
  const note = (mutant, why) => {
    if (!why) return;
    caught.set(mutant, why);
    console.log(`caught    ${placeOf(mutant)}\n            ${why.slice(0, 140)}`);
  };
  const alone = (mutant, specs) => {
    const { tests, problem } = trial.run([mutant], ["--max-failures=1", ...specs]);
    note(mutant, problem ?? tests.find(({ failure }) => failure)?.failure);
  };
  const specOf = (name) => `e2e/${name}.spec.ts`;

  // No playground runs another's code, so one run tries a break in each. The home window lists them all.
  const own = mutants.filter((mutant) => playgroundOf(mutant) && playgroundOf(mutant) !== "home");
  for (let left = own; left.length > 0; ) {
    const batch = [...new Map(left.map((mutant) => [playgroundOf(mutant), mutant])).values()];
    left = left.filter((mutant) => !batch.includes(mutant));
    const { tests, problem } = trial.run(batch, batch.map(playgroundOf).map(specOf));
    for (const mutant of batch) {
      // A break that keeps the app from loading has spoilt the run for the others.
      if (problem) alone(mutant, [specOf(playgroundOf(mutant))]);
      else note(mutant, tests.find(({ name, failure }) => failure && name === playgroundOf(mutant))?.failure);
    }
  }
  for (const mutant of mutants.filter((one) => !caught.has(one))) {
    if (!playgroundOf(mutant)) alone(mutant, []);
    else if (trial.hasSpec("home")) alone(mutant, [specOf("home")]);
  }
  return caught;
}

function main(trial) {
  if (values.drafts) trial.draft();
  const { tests, problem } = trial.run([], ["--first-baselines"]);
  const failed = tests.find(({ failure }) => failure);
  if (problem || failed)
    throw new Error(`The tests fail with no break in place. ${problem ?? `${failed.name}: ${failed.failure}`}`);

  // A playground that this runtime cannot run has nothing to catch a break with.
  const runs = (name) => !name || name === "home" || tests.some((test) => test.name === name && !test.skipped);
  const all = allMutants(trial.project).filter((mutant) => runs(playgroundOf(mutant)));
  const mutants = choose(all);
  console.log(`Trying ${mutants.length} of ${all.length} breaks.`);
  const caught = hunt(trial, mutants);

  const survivors = mutants.filter((mutant) => !caught.has(mutant));
  const missed = survivors.filter(({ id }) => !(id in HARMLESS));
  for (const mutant of survivors.filter(({ id }) => id in HARMLESS))
    console.log(`harmless  ${placeOf(mutant)}\n            ${HARMLESS[mutant.id]}`);
  for (const mutant of missed) console.log(`MISSED    ${placeOf(mutant)}`);
  const rate = caught.size / (caught.size + missed.length);
  const counts = `${caught.size} caught, ${missed.length} missed, ${survivors.length - missed.length} harmless`;
  console.log(`\n${mutants.length} breaks: ${counts}.`);
  if (!Number.isNaN(rate)) console.log(`${(100 * rate).toFixed(1)}% of those that change behaviour were caught.`);
  return !values.drafts && rate < TARGET ? 1 : 0;
}

const cleanup = new Cleanup();
try {
  process.exitCode = main(new Trial(temporaryFolder(cleanup), values.workers));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  await cleanup.run();
}
