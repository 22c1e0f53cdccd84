/** Loads what a suite says about its tests. No body runs, and no window opens. */

import { type App, electrobun, type LaunchOptions } from "../../../driver/index.ts";
import { buildProject, listOf, NO_PAGES, SetupError } from "../../../driver/internal.ts";
import type { RawTest } from "../app/shapes.ts";
import { normalizeAll, type SuiteTest } from "./dialects.ts";
import { locateTests } from "./sources.ts";
import { inHost, type Target } from "./target.ts";

export interface Catalog {
  /** The file that exports `allTests`. */
  suite: string;
  tests: SuiteTest[];
}

/** Reads the suite of an app that `target` launched. */
export async function readCatalog(app: App, { suite, launch }: Target): Promise<Catalog> {
  const { tests, exports } = await inHost(app, (_, __, { suiteHost, suite }) => suiteHost.list(suite), null);
  if (!tests) throw new SetupError(`${suite} does not export an array named allTests. It exports: ${listOf(exports)}.`);
  const wrong = tests.indexOf(null);
  if (wrong >= 0) {
    throw new SetupError(`allTests[${wrong}] of ${suite} is not a test. Is a list not spread, or an import missing?`);
  }
  const raws = tests as RawTest[];
  return { suite, tests: normalizeAll(raws, locateTests(raws, await buildProject(launch.app, launch), suite)) };
}

export async function loadCatalog(target: Target): Promise<Catalog> {
  const app = await electrobun.launch({ ...target.launch, headed: false, [NO_PAGES]: true } as LaunchOptions);
  try {
    return await readCatalog(app, target);
  } finally {
    await app.close();
  }
}
