/** `convert`: drafts a script for each interactive test that has none, and tries the drafts. */
import { relative } from "node:path";
import { keepWarm } from "../../../driver/index.ts";
import { messageOf, progress, SetupError } from "../../../driver/internal.ts";
import { testFolder } from "../../plan/test-folder.ts";
import { readUserConfig, requireTargetOf } from "../../plan/user-config.ts";
import { counted } from "../../runner/summary.ts";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import { loadCatalog } from "../../suite/catalog/index.ts";
import { caveatsOf, findTest } from "../../suite/catalog/lookup.ts";
import type { Target } from "../../suite/catalog/target.ts";
import { saveScript } from "../drive/script/save.ts";
import { draft } from "./draft.ts";
import { Explorer } from "./explore.ts";
import { failuresOf, scriptedIds } from "./runs.ts";
import { Skipped } from "./visit.ts";

export interface ConvertOptions {
  /** Ids or names. By default all interactive tests. */
  names: string[];
  config?: string;
  projects?: string[];
  workers: number;
}

function choose(tests: SuiteTest[], names: string[]): SuiteTest[] {
  if (names.length === 0) return tests.filter(({ interactive }) => interactive);
  const named = [...new Set(names.map((name) => findTest(tests, name)))];
  const automated = named.find(({ interactive }) => !interactive);
  if (automated) throw new SetupError(`"${automated.id}" is not interactive, so it runs with no script.`);
  return named;
}

/** Says what came of it, and returns that. */
async function convertOne(test: SuiteTest, { launch }: Target, folder: string) {
  try {
    const exploration = await new Explorer(test, { ...launch, failOn: launch.failOn ?? "all" }).explore();
    // A config that says what fails a test has the last word.
    const { source, actions, assertions } = draft(test, exploration, launch.failOn ? undefined : "all");
    if (assertions === 0) throw new Error("It did nothing that a script can check.");
    const file = relative(".", saveScript(folder, test.id, source));
    const did = actions > 0 ? counted(actions, "action") : "only watches";
    console.log(`drafted   ${test.id}: ${file} (${did}, ${counted(assertions, "assertion")})`);
    for (const [action, why] of exploration.harmful) console.log(`          without ${action}: ${why}`);
    return exploration.harmful.size > 0 ? "partial" : "drafted";
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const outcome = error instanceof Skipped ? "skipped" : "no draft";
    console.log(`${outcome.padEnd(10)}${test.id}: ${messageOf(error).split("\n")[0]}`);
    return outcome;
  }
}

async function convertAll(tests: SuiteTest[], target: Target, folder: string, workers: number) {
  const outcomes = new Map<string, Awaited<ReturnType<typeof convertOne>>>();
  const queue = [...tests];
  const work = async () => {
    for (let test = queue.shift(); test; test = queue.shift())
      outcomes.set(test.id, await convertOne(test, target, folder));
  };
  const release = keepWarm();
  const ends = await Promise.allSettled(Array.from({ length: workers }, work));
  await release();
  for (const end of ends) if (end.status === "rejected") throw end.reason;
  return outcomes;
}

/** Returns how many of them passed twice. */
async function tryDrafts(ids: string[], args: string[]): Promise<number> {
  let passing = ids;
  for (const purpose of ["to write missing baselines", "again, against the baselines"]) {
    if (passing.length === 0) break;
    progress(`running ${counted(passing.length, "draft")} ${purpose}`);
    const failures = await failuresOf(passing, args);
    for (const [id, why] of failures) console.log(`fails     ${id}: ${why}`);
    passing = passing.filter((id) => !failures.has(id));
  }
  return passing.length;
}

/** Returns the exit status. */
export async function convert({ names, config, projects = [], workers }: ConvertOptions): Promise<number> {
  const user = await readUserConfig(config);
  const target = requireTargetOf(user, projects);
  const { tests: all } = await loadCatalog(target);
  const chosen = choose(all, names).map((test) => ({ ...test, platformCaveats: caveatsOf(test, all, target.caveats) }));
  const args = [...(config ? [`--config=${config}`] : []), ...projects.map((name) => `--project=${name}`)];
  const scripted = await scriptedIds(args);
  const tests = chosen.filter(({ id }) => !scripted.includes(id));
  for (const { id } of names.length > 0 ? chosen : [])
    if (scripted.includes(id)) console.log(`kept      ${id}: It has a script.`);
  if (tests.length === 0) {
    console.log("No test needs a script.");
    return 0;
  }

  for (const name of ["globalSetup", "webServer"] as const)
    if (user.config[name])
      progress(`the config's ${name} runs for the drafts, but not while exploring. Start what the app needs first.`);
  progress(`exploring ${counted(tests.length, "test")}`);
  const outcomes = await convertAll(tests, target, testFolder(user, projects), workers);
  const having = (outcome: string) => [...outcomes].flatMap(([id, one]) => (one === outcome ? id : []));
  const drafted = [...having("drafted"), ...having("partial")];
  const passed = await tryDrafts(drafted, [...args, `--workers=${workers}`]);
  console.log(`\nDrafted ${drafted.length} of ${counted(tests.length, "test")}, and ${passed} passed twice in a row.`);
  if (having("partial").length > 0)
    console.log(`These leave out an action that went wrong, which may be a bug: ${having("partial").join(", ")}.`);
  if (drafted.length > 0)
    console.log("A draft records what the app does today, right or wrong. Review each, and its baseline.");
  return passed < drafted.length || having("no draft").length > 0 ? 1 : 0;
}
