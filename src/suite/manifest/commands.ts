/** `manifest generate` and `manifest validate`. Each returns its exit status. */
import { renameSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { electrobun } from "../../../driver/index.ts";
import { buildProject, messageOf, SetupError } from "../../../driver/internal.ts";
import { loadCatalog, readCatalog } from "../catalog/index.ts";
import type { Target } from "../catalog/target.ts";
import { describeCoverage, readApi } from "./coverage.ts";
import { checkDefinitions } from "./definitions.ts";
import { formatManifest } from "./format.ts";
import { checkLive } from "./live.ts";
import { formatProblems, type Problem } from "./problem.ts";
import { checkRoutes, hasPage, pagesOf } from "./routes.ts";
import { compareStored, readStored } from "./stored.ts";

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function fail(problems: Problem[], consequence = ""): number {
  console.log([...formatProblems(problems), "", `${counted(problems.length, "problem")}.${consequence}`].join("\n"));
  return 1;
}

export async function generate(target: Target, file: string, ignore: string[]): Promise<number> {
  const stored = readStored(file);
  const name = relative(".", file);
  if (stored.text !== undefined && !stored.entries) {
    return fail(stored.problems, ` ${name} is left as it is: repair it or remove it.`);
  }
  const { tests } = await loadCatalog(target);
  const problems = checkDefinitions(tests);
  if (problems.length > 0) return fail(problems, ` ${name} was not written.`);
  const text = formatManifest(tests, [...stored.ignoredRoutes, ...ignore]);
  // By value, so that a formatter or a checkout with CRLF makes no difference.
  if (stored.text && JSON.stringify(JSON.parse(stored.text)) === JSON.stringify(JSON.parse(text))) {
    console.log(`${name} is up to date, with ${counted(tests.length, "test")}.`);
    return 0;
  }
  try {
    writeFileSync(`${file}.partial`, text);
    renameSync(`${file}.partial`, file);
  } catch (error) {
    throw new SetupError(`Could not write ${file}: ${messageOf(error)}`);
  }
  console.log(`Wrote ${name}, with ${counted(tests.length, "test")}.`);
  return 0;
}

async function inspect(target: Target) {
  const app = await electrobun.launch({ ...target.launch, headed: false });
  try {
    return { ...(await readCatalog(app, target)), api: await readApi(app) };
  } finally {
    await app.close();
  }
}

export async function validate(target: Target, file: string, live: boolean): Promise<number> {
  const stored = readStored(file);
  const { tests, api } = await inspect(target);
  const build = await buildProject(target.launch.app, target.launch);
  const problems = [...checkDefinitions(tests), ...compareStored(stored, tests), ...checkRoutes(tests, build, stored)];
  if (live) {
    const pages = pagesOf(build);
    const openable = tests.filter(({ playgroundRoute: route, raw }) => raw.run && (!route || hasPage(pages, route)));
    const found = await checkLive(openable, target);
    problems.push(...found.problems);
    for (const reason of found.notChecked) console.log(`Selectors not checked: ${reason}`);
  }
  const named = tests.flatMap(({ apiSurface }) => apiSurface);
  console.log(`${describeCoverage(api, named).join("\n")}\n`);
  if (problems.length > 0) return fail(problems);
  console.log(`${relative(".", file)} is valid, with ${counted(tests.length, "test")}.`);
  return 0;
}
