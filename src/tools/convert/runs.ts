/** Asks the `test` command which tests have no script, and how the drafts fare. */
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import type { JSONReport, JSONReportSuite } from "@playwright/test/reporter";
import { Child, Cleanup, describeExit, readJson, SetupError, temporaryFolder } from "../../../driver/internal.ts";
import { MARKS, TAGS } from "../../plan/marks.ts";

const BIN = fileURLToPath(new URL("../../../../bin/electrobun-driver.js", import.meta.url));

function specsOf({ specs = [], suites = [] }: Partial<JSONReportSuite>): JSONReportSuite["specs"] {
  return [...specs, ...suites.flatMap(specsOf)];
}

async function report(args: string[]) {
  const cleanup = new Cleanup();
  try {
    const folder = temporaryFolder(cleanup);
    const file = join(folder, "report.json");
    // Playwright empties its output folder, and in the user's own, pictures may be waiting for a review.
    const output = `--output=${join(folder, "results")}`;
    const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: file };
    const command = [BIN, "test", "--reporter=json", "--pass-with-no-tests", output, ...args];
    const child = new Child(process.execPath, command, { env });
    child.onLine = (line) => {
      const count = /\[\d+\/\d+\]/.exec(line)?.[0];
      if (count && process.stderr.isTTY) process.stderr.write(`${count}\r`);
    };
    const exit = await child.exited;
    if (!existsSync(file)) throw new SetupError(`"electrobun-driver test" ${describeExit(exit)}.${child.tail()}`);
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
  const tests = await report([
    "--update-snapshots=missing",
    "--retries=0",
    "--max-failures=0",
    ...args,
    ...ids.map((id) => `--id=${id}`),
  ]);
  const failures = new Map<string, string>();
  for (const id of ids) {
    const own = tests.filter((test) => test.id === id && test.hasScript);
    const failed = own.find(({ result }) => result?.status !== "passed");
    if (own.length === 0) failures.set(id, "The config's testMatch does not take in the draft. Rename it.");
    if (!failed) continue;
    const { error, status = "not run" } = failed.result ?? {};
    const [first] = stripVTControlCharacters(error?.message ?? status)
      .replace(/^Error: /, "")
      .split("\n");
    const place = error?.location && ` (${relative(".", error.location.file)}:${error.location.line})`;
    failures.set(id, `${first}${place ?? ""}`);
  }
  return failures;
}
