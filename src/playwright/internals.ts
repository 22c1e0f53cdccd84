/** What this folder's files share. They alone in src/ lean on what Playwright does not document. */
import { createRequire } from "node:module";
import { SetupError } from "../../driver/internal.ts";

// "playwright" is a dependency of @playwright/test, and a package manager may keep it out of this package's sight.
export const requireInternal = createRequire(createRequire(import.meta.url).resolve("@playwright/test"));

/** For a self-check that has failed. `cannot` goes on from "The driver cannot". */
export function changedPlaywright(cannot: string): SetupError {
  const { version } = requireInternal("playwright/package.json");
  return new SetupError(
    `The driver cannot ${cannot} with Playwright ${version}. Look for a newer electrobun-driver, or install Playwright 1.66.`,
  );
}
