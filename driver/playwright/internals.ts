/** What this folder's files share. They alone in driver/ lean on what Playwright does not document. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { SetupError } from "../utils/errors.ts";

const require = createRequire(import.meta.url);

/** For a self-check that has failed. `cannot` goes on from "The driver cannot". */
export function changedPlaywright(cannot: string): SetupError {
  const { version } = require("playwright-core/package.json");
  return new SetupError(
    `The driver cannot ${cannot} with Playwright ${version}. Look for a newer electrobun-driver, or install Playwright 1.66.`,
  );
}

const checked = new Set<string>();

/** A self-check for what is out of reach at run time, such as the scripts that Playwright puts into pages. */
export function needsInSource(cannot: string, ...texts: string[]): void {
  if (checked.has(cannot)) return;
  let source: Buffer | undefined;
  try {
    source = readFileSync(require.resolve("playwright-core/lib/coreBundle"));
  } catch {
    // Reported below.
  }
  if (!texts.every((text) => source?.includes(text))) throw changedPlaywright(cannot);
  checked.add(cannot);
}

/** The object behind one of the API's, which does the work. Playwright's two halves share the process. */
export function serverSide<T>(object: object, cannot: string, fits: (found: T) => unknown): T {
  try {
    const found = (object as { _connection: { toImpl(object: object): T } })._connection.toImpl(object);
    if (fits(found)) return found;
  } catch {
    // Reported below.
  }
  throw changedPlaywright(cannot);
}
