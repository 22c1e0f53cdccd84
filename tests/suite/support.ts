import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { cli, makeApp } from "../support/apps.ts";

const PAGE = `<button id="press" onclick="result.textContent = 'Pressed'">Press</button><p id="result">Idle</p>`;

/** Shortens the definitions of a manifest-style suite. */
export const PRELUDE = `
import { BrowserWindow, Utils } from "electrobun/bun";
import { defineTest } from "electrobun-driver/suite";
const about = { title: "A title", category: "Main", description: "A description", apiSurface: [], interactive: false };
const played = { ...about, interactive: true, playgroundRoute: "main/index.html" };
const open = () => new BrowserWindow({ title: "Playground", url: "views://main/index.html" });
async function verified({ assert, log, waitForReady, waitForVerify }) {
  const window = open();
  await waitForReady();
  const { action, notes } = await waitForVerify();
  log("Heard", action, notes);
  window.close();
  assert(action === "pass", notes);
}
`;

export function makeSuite(suite: string, files: Record<string, string> = {}): string {
  return makeApp({
    "src/bun/index.ts": `throw new Error("The app's entry ran.");`,
    "src/main/index.html": PAGE,
    "src/tests/index.ts": suite,
    ...files,
  });
}

/** The number of the first line of a project's file that holds `text`. */
export function lineWith(folder: string, file: string, text: string): number {
  const lines = readFileSync(join(folder, file), "utf8").split("\n");
  const index = lines.findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`${file} lacks ${text}`);
  return index + 1;
}

function specsOf(suite) {
  return [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsOf)];
}

/** The tests of a JSON report. */
export function readReport(file: string) {
  const tests = specsOf(JSON.parse(readFileSync(file, "utf8"))).flatMap(({ title, file, line, tests }) =>
    tests.map(({ results, annotations, projectName }) => {
      const { status, errors = [], attachments = [], steps = [] } = results.at(-1) ?? {};
      const log = attachments.find(({ name }) => name === "test log")?.body ?? "";
      const messages = stripVTControlCharacters(errors.map(({ message }) => message).join("\n"));
      return {
        ...{ title, file, line, status, steps, projectName },
        // The code frame quotes the source, which would match by itself.
        error: messages.replace(/^.{0,6}\d+ \|.*$/gm, ""),
        errorAt: errors[0]?.location,
        log: Buffer.from(log, "base64").toString(),
        attachments: attachments.map(({ name }) => name),
        marks: Object.fromEntries(annotations.map(({ type, description }) => [type, description])),
      };
    }),
  );
  const of = (id: string) => {
    const found = tests.find(({ marks, title }) => marks.id === id || title === id);
    if (!found) throw new Error(`The report has no test "${id}". It has: ${tests.map(({ title }) => title)}`);
    return found;
  };
  return { tests, of };
}

export async function runSuite(cwd: string, args: string[] = [], input?: string) {
  const file = join(cwd, "report.json");
  const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: file, PLAYWRIGHT_HTML_OPEN: "never" };
  const { code, output } = await cli(["test", "--add-reporter=json", ...args], { cwd, env, input });
  try {
    return { code, output, ...readReport(file) };
  } catch {
    throw new Error(`The run wrote no report. Its output:\n${output}`);
  }
}

export type Run = Awaited<ReturnType<typeof runSuite>>;
