import type { TestDetails, TestInfo } from "@playwright/test";
import type { Page } from "playwright-core";
import type { App, LaunchOptions } from "../../../driver/index.ts";
import { currentPlan } from "../../plan/index.ts";
import { declareAt, withFixturesOf } from "../../playwright/declare.ts";
import type { test as base } from "../../test/fixtures.ts";
import { reportTitle, type SuiteTest } from "../catalog/dialects.ts";
import { findTest } from "../catalog/lookup.ts";
import { callerOf, detailsOf } from "./declare.ts";
import { sessionOf, suiteTestType } from "./fixtures.ts";
import { asPerson, type Person } from "./person.ts";
import { play } from "./play.ts";

export type { Person };

export interface ScriptOptions extends Pick<TestDetails, "tag" | "annotation"> {
  /** Tells several scripts for one test apart. */
  title?: string;
  /** As a test's own `platformCaveats`, for a suite that has none or cannot be edited. */
  platformCaveats?: string | readonly string[];
  /** Launch options for this script alone. */
  launch?: Partial<LaunchOptions>;
  /** Runs before the test's body begins. */
  before?(fixtures: { app: App }): unknown;
  /** The script makes the app quit, so the body cannot end. Without this, the app's exit fails the test. */
  quits?: boolean;
}

type BaseFixtures = Parameters<Parameters<typeof base.beforeEach>[1]>[0];
export type Script = (fixtures: BaseFixtures & { person: Person }, testInfo: TestInfo) => unknown;

const MAX_ATTEMPTS = 3;

/** The ids of the tests that the files loaded so far have scripts for. */
export const scripted = new Set<string>();

/** Under plain `playwright test` the suite is not known until the app runs. An id that is wrong fails there too. */
function plannedTest(idOrName: string): SuiteTest | undefined {
  try {
    return findTest(currentPlan()?.catalog?.tests ?? [], idOrName);
  } catch {
    return undefined;
  }
}

function testTypeFor(idOrName: string, { launch, platformCaveats = [], before }: ScriptOptions) {
  return suiteTestType(idOrName, { launch, caveats: [platformCaveats].flat() }).extend<{ person: Person }>({
    // Each attempt has its own person, which the test hands to the script.
    person: [
      async ({ app }, use) => {
        await before?.({ app });
        await use(undefined as never);
      },
      { auto: true, box: "self" },
    ],
  });
}

/** Plays the person's part in the suite's test with this id or name. */
export function automate(idOrName: string, script: Script): void;
export function automate(idOrName: string, options: ScriptOptions, script: Script): void;
export function automate(idOrName: string, ...rest: [Script] | [ScriptOptions, Script]): void {
  const [options, script] = rest.length === 2 ? rest : [{} as ScriptOptions, rest[0]];
  if (typeof idOrName !== "string" || typeof script !== "function") {
    throw new TypeError("automate() takes a test's id or name, options if there are any, and a script.");
  }
  const run = (fixtures: { page?: Page }, testInfo: TestInfo) => {
    const session = sessionOf(testInfo);
    return play(session, {
      maxAttempts: MAX_ATTEMPTS,
      quits: options.quits,
      async perform(attempt) {
        const again = attempt > 1 && fixtures.page ? { page: await session.playground() } : {};
        return asPerson(session, attempt, (person) => script({ ...fixtures, ...again, person } as never, testInfo));
      },
    });
  };

  const known = plannedTest(idOrName);
  if (known) scripted.add(known.id);
  const title = [known ? reportTitle(known) : idOrName, options.title].filter(Boolean).join(" - ");
  const test = testTypeFor(idOrName, options);
  // A script that takes no page waits for no window.
  declareAt(callerOf(automate), test, title, detailsOf("converted", known, options), withFixturesOf(script, run));
}
