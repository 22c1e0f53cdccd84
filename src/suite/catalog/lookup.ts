/** Finds a suite's tests by id, name, category or API. */
import { distance } from "fastest-levenshtein";
import { listOf, SetupError } from "../../../driver/internal.ts";
import { kebabCase, type SuiteTest } from "./dialects.ts";

export interface Selection {
  ids?: string[];
  apis?: string[];
  categories?: string[];
}

export function nearest(wanted: string, known: string[], count = 3): string[] {
  const far = (name: string) => {
    const [a, b] = [kebabCase(wanted), kebabCase(name)];
    return (a.includes(b) || b.includes(a) ? 0 : 1) + distance(a, b) / Math.max(a.length, b.length, 1);
  };
  return [...new Set(known)].sort((a, b) => far(a) - far(b)).slice(0, count);
}

/** The test with this id or name. Of several with one name, the one that needs a person is meant. */
export function findTest(tests: SuiteTest[], idOrName: string): SuiteTest {
  const byId = tests.filter(({ id }) => id === idOrName);
  const named = byId.length > 0 ? byId : tests.filter(({ title, raw }) => [title, raw.fields.id].includes(idOrName));
  const interactive = named.filter((test) => test.interactive);
  const [test, other] = interactive.length > 0 ? interactive : named;
  if (test && !other) return test;
  const ids = (test ? named : tests).map(({ id }) => id);
  if (test) throw new SetupError(`${named.length} tests are named "${idOrName}". Use an id: ${listOf(ids)}.`);
  throw new SetupError(`The suite has no test "${idOrName}". The nearest ids: ${listOf(nearest(idOrName, ids))}.`);
}

/** "Utils" takes in "Utils.openPath", and a test that names all of "Utils" may touch "Utils.openPath". */
function overlaps(a: string, b: string): boolean {
  const [first, second] = [`${a}.`.toLowerCase(), `${b}.`.toLowerCase()];
  return first.startsWith(second) || second.startsWith(first);
}

/** "Dialogs" takes in "Dialogs (Interactive)". */
function sameCategory(wanted: string, category: string): boolean {
  return [category, category.replace(/\s*\(.*\)$/, "")].some((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** The tests that match one value of each kind that is given. A value that matches nothing is a mistake. */
export function selectTests(tests: SuiteTest[], { ids = [], apis = [], categories = [] }: Selection): SuiteTest[] {
  const by = (what: string, values: string[], of: (test: SuiteTest) => string[], matches: typeof overlaps) =>
    values.flatMap((value) => {
      const found = tests.filter((test) => of(test).some((name) => matches(value, name)));
      if (found.length > 0) return found;
      const near = nearest(value, tests.flatMap(of).filter(Boolean), 5);
      const hint = near.length > 0 ? `The nearest: ${listOf(near)}.` : "The suite's tests name none.";
      throw new SetupError(`No test has the ${what} "${value}". ${hint}`);
    });
  const kinds = [
    ids.map((id) => findTest(tests, id)),
    by("apiSurface", apis, (test) => test.apiSurface, overlaps),
    by("category", categories, (test) => [test.category], sameCategory),
  ];
  return tests.filter((test) => kinds.every((found) => found.length === 0 || found.includes(test)));
}

/** A test's own caveats, and those that the config gives it. A key that names no test is a mistake. */
export function caveatsOf(test: SuiteTest, tests: SuiteTest[], configured: Record<string, string | string[]> = {}) {
  const given = Object.entries(configured).flatMap(([key, caveats]) => {
    const isMeant = ({ id, title, category }: SuiteTest) => key === id || key === title || sameCategory(key, category);
    if (![caveats].flat().every((caveat) => typeof caveat === "string"))
      throw new SetupError(`The config's caveats for "${key}" have to be a string or a list of strings.`);
    if (tests.some(isMeant)) return isMeant(test) ? caveats : [];
    const known = tests.flatMap(({ id, category }) => [id, category]);
    throw new SetupError(
      `The config has caveats for "${key}", which is no test's id, name or category. The nearest: ${listOf(nearest(key, known))}.`,
    );
  });
  return [...test.platformCaveats, ...given];
}

export function isSelecting({ ids, apis, categories }: Selection): boolean {
  return [ids, apis, categories].some((values) => values?.length);
}

/** Each later test that has an earlier one's id, with that one. */
export function duplicateIds(tests: SuiteTest[]): [later: SuiteTest, first: SuiteTest][] {
  const pairs = tests.map((test): [SuiteTest, SuiteTest] => [
    test,
    tests.find(({ id }) => id === test.id) as SuiteTest,
  ]);
  return pairs.filter(([later, first]) => later !== first);
}
