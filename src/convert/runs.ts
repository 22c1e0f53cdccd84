/** Asks the `test` command which tests have no script, and how the drafts fare. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { JSONReport, JSONReportSuite } from "@playwright/test/reporter";
import { SetupError } from "../../driver/errors.ts";
import { Cleanup } from "../../driver/host/cleanup.ts";
import { readJson, temporaryFolder } from "../../driver/host/files.ts";
import { MARKS, TAGS } from "../runner/marks.ts";
import { runTests } from "../runner/run.ts";

function specsOf({ specs = [], suites = [] }: Partial<JSONReportSuite>): JSONReportSuite["specs"] {
  return [...specs, ...suites.flatMap(specsOf)];
}

async function report(args: string[], ids?: string[]) {
  const cleanup = new Cleanup();
  try {
    const file = join(temporaryFolder(cleanup), "report.json");
    const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: file };
    const code = await runTests(["--reporter=json", "--pass-with-no-tests", ...args], { ids, env });
    if (code > 1 || !existsSync(file)) throw new SetupError(`"electrobun-driver test" ended with status ${code}.`);
    const { suites, errors } = readJson<JSONReport>(file);
    if (errors.length > 0) {
      const messages = errors.map(({ message, location }) => [location?.file, message].filter(Boolean).join(": "));
      throw new SetupError(`The specs do not load.\n${stripVTControlCharacters(messages.join("\n"))}`);
    }
    return specsOf({ suites }).flatMap(({ tags, tests }) =>
      tests.map(({ annotations, results }) => ({
        id: annotations.find(({ type }) => type === MARKS.id)?.description,
        hasScript: tags.some((tag) => `@${tag}` === TAGS.converted),
        result: results.at(-1),
      })),
    );
  } finally {
    await cleanup.run();
  }
}

export async function scriptedIds(args: string[]): Promise<string[]> {
  return (await report(["--list", ...args])).flatMap(({ id, hasScript }) => (hasScript && id) || []);
}

/** Runs the scripts of these tests, writing the baselines that they lack. Returns why each that did not pass did not. */
export async function failuresOf(ids: string[], args: string[]): Promise<Map<string, string>> {
  const tests = await report(["--update-snapshots=missing", "--retries=0", "--max-failures=0", ...args], ids);
  const failures = new Map<string, string>();
  for (const id of ids) {
    const own = tests.filter((test) => test.id === id && test.hasScript);
    const failed = own.find(({ result }) => result?.status !== "passed");
    if (own.length === 0) failures.set(id, "The config's testMatch does not take in the draft. Rename it.");
    if (!failed) continue;
    const { error, status = "not run" } = failed.result ?? {};
    const first = stripVTControlCharacters(error?.message ?? status).split("\n")[0];
    failures.set(id, `${first}${error?.location?.file.endsWith(".spec.ts") ? ` (line ${error.location.line})` : ""}`);
  }
  return failures;
}
