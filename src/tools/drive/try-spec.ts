import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Cleanup, temporaryFolder } from "../../../driver/internal.ts";
import { type RunOptions, runTests } from "../../runner/run.ts";

/** Playwright takes a filter for a regular expression. */
export const fileFilter = (path: string) => `${resolve(path).replace(/[^\w/]/g, "\\$&")}$`;

/** Runs a saved recording once, on a fresh app. It leaves the project's results and baselines as they are. */
export async function trySpec(path: string, args: string[], options: RunOptions) {
  const cleanup = new Cleanup();
  let output = "";
  try {
    const results = join(temporaryFolder(cleanup), "results");
    const once = [
      "--reporter=list",
      "--retries=0",
      "--repeat-each=1",
      "--update-snapshots=none",
      `--output=${results}`,
    ];
    const onOutput = (text: string) => (output += text);
    const status = await runTests([fileFilter(path), ...once, ...args], { ...options, onOutput });
    // From the first failure to its attachments, which are gone with the results.
    const all = stripVTControlCharacters(output);
    const failure = /^ +1\) .*\n+([\s\S]*?)(?=^ +(attachment #|Error Context:|\d+ failed))/m.exec(all)?.[1];
    const passed = status === 0 && !/^ +\d+ skipped$/m.test(all);
    return { passed, output: (failure?.replace(/^ {4}/gm, "") ?? all).trim() };
  } finally {
    await cleanup.run();
  }
}
