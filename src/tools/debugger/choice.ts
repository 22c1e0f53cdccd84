/** Which tests the command's argument means. */
import { statSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { TestCase } from "@playwright/test/reporter";
import { listOf } from "../../../driver/internal.ts";
import type { Plan } from "../../plan/index.ts";
import { MARKS, TAGS } from "../../plan/marks.ts";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import { findTest, nearest } from "../../suite/catalog/lookup.ts";

export const BY_HAND = "@by-hand";

export function fileIn(target: string): { file: string; line?: number } | undefined {
  const [, path = target, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(target) ?? [];
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  return { file: resolve(path), line: line ? Number(line) : undefined };
}

/** The suite's test that the argument names, if it names one. */
export function suiteTestOf({ catalog, debug }: Plan): SuiteTest | undefined {
  const target = debug?.target;
  const named = catalog?.tests.some(({ id, title, raw }) => [id, title, raw.fields.id].includes(target));
  return catalog && target && named ? findTest(catalog.tests, target) : undefined;
}

/** The tests to choose from, and the one that runs. That is none if the test which ran before is gone. */
export function chooseTest(all: TestCase[], plan: Plan): { tests: TestCase[]; chosen?: TestCase } {
  const wanted = plan.debug?.test;
  const tests = matchingTests(all, plan);
  return { tests, chosen: wanted ? tests.find(({ id }) => id === wanted.id) : tests[0] };
}

/** Never empty. A suite test's scripts come before driving it by hand. */
function matchingTests(all: TestCase[], plan: Plan): TestCase[] {
  const target = plan.debug?.target;
  const byHand = all.filter(({ tags }) => tags.includes(BY_HAND));
  const written = all.filter((test) => !byHand.includes(test) && !test.tags.includes(TAGS.manual));
  const some = (tests: TestCase[], otherwise: () => string) => {
    if (tests.length === 0) throw new Error(otherwise());
    return tests;
  };
  if (target === undefined) return some(byHand, () => "The config leaves no project to open the app in.");

  const place = fileIn(target);
  if (place) {
    const inFile = written.filter(({ location }) => location.file === place.file);
    // A line names a test only the first time, because an edit moves it.
    const { test: followed } = plan.debug ?? {};
    const starts = inFile.map(({ location }) => location.line);
    const line = followed
      ? place.line && inFile.find(({ id }) => id === followed.id)?.location.line
      : place.line && Math.max(...starts.filter((at) => at <= (place.line as number)));
    const found = inFile.filter(({ location }) => !line || location.line === line);
    const others = inFile.length > 0 ? `It has: ${listOf(inFile.map(labelOf))}.` : "Is it in the config's testDir?";
    return some(found, () => `There is no test in ${target}. ${others}`);
  }

  const id = suiteTestOf(plan)?.id;
  const hasId = ({ annotations }: TestCase) =>
    annotations.some((mark) => mark.type === MARKS.id && mark.description === id);
  const names = [
    ...(plan.catalog?.tests.map((test) => test.id) ?? []),
    ...written.filter((test) => test.tags.length === 0).map(({ title }) => title),
  ];
  return some(
    id ? [...written.filter(hasId), ...byHand] : written.filter(({ title }) => title === target),
    () => `"${target}" is no file, no id and no title of a test. The nearest: ${listOf(nearest(target, names))}.`,
  );
}

export function labelOf(test: TestCase): string {
  const project = test.parent.project()?.name;
  const place = test.tags.includes(BY_HAND) ? "" : ` (${relative(".", test.location.file)}:${test.location.line})`;
  return `${project ? `[${project}] ` : ""}${test.title}${place}`;
}
