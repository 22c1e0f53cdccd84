/** A run must hold every test of the suite, unless the user has narrowed it. */
import { readFileSync } from "node:fs";
import type { FullConfig, Suite } from "@playwright/test/reporter";
import type { Plan } from "./index.ts";
import { MARKS } from "./marks.ts";

/** Playwright's options that take tests out before a reporter sees them. Shards are cut afterwards. */
const FILTERS = ["grep", "grepInvert", "onlyChanged", "lastFailed", "testList", "testListInvert"];

export function isFiltering(files: string[], options: Record<string, unknown>): boolean {
  return files.length > 0 || FILTERS.some((name) => options[name]);
}

export function hasGrep(config: FullConfig): boolean {
  return [config, ...config.projects].some(({ grep, grepInvert }) => grepInvert || String(grep) !== "/.*/");
}

/** The first file of the run that has `.only`. A reporter is not told about the tests that this leaves out. */
export function focusedFile(suite: Suite): string | undefined {
  return [...new Set(suite.allTests().map(({ location }) => location.file))].find((file) => {
    try {
      return /\.only\s*\(/.test(readFileSync(file, "utf8"));
    } catch {
      return false;
    }
  });
}

/** The ids of the suite's tests that the run lacks for no reason of the user's. */
export function leftOut({ catalog, filtered, terminal }: Plan, config: FullConfig, suite: Suite): string[] {
  if (filtered || hasGrep(config)) return [];
  const marks = suite.allTests().flatMap(({ annotations }) => annotations.filter(({ type }) => type === MARKS.id));
  const present = new Set(marks.map(({ description }) => description));
  const lacking = (catalog?.tests ?? []).filter(
    ({ id, interactive }) => !present.has(id) && (interactive || !terminal),
  );
  return lacking.length === 0 || focusedFile(suite) ? [] : lacking.map(({ id }) => id);
}
