/** Runs the scripts on a copy of the Kitchen Sink that has been broken on purpose. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { test as base } from "@playwright/test";
import type { JSONReport, JSONReportSuite } from "@playwright/test/reporter";
import { kitchenFolder } from "../support/kitchen.ts";

const EXAMPLE = fileURLToPath(new URL("..", import.meta.url));
const COMMAND = join(EXAMPLE, "../../bin/electrobun-driver.js");
export const SDK_CONFIG = "--config=broken/sdk.config.ts";
/** It quotes the script, which would match by itself. */
const CODE_FRAME = /^.{0,6}\d+ \|.*$/gm;

/** `copy` is a checkout to edit. Its packages are links, except Electrobun. */
export const test = base.extend<{ copy: string }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  copy: async ({}, use) => {
    const [kitchen, root] = [kitchenFolder(), mkdtempSync(join(tmpdir(), "broken-kitchen-"))];
    const copy = join(root, "kitchen");
    const leftOut = ["node_modules", "build", "artifacts"].map((name) => join(kitchen, name));
    // Without `dereference`, an edit could follow a link into the checkout.
    cpSync(kitchen, copy, { recursive: true, dereference: true, filter: (path) => !leftOut.includes(path) });
    mkdirSync(join(copy, "node_modules"));
    for (const name of readdirSync(join(kitchen, "node_modules")).filter((one) => !one.startsWith("."))) {
      const [from, to] = [join(kitchen, "node_modules", name), join(copy, "node_modules", name)];
      if (name === "electrobun") cpSync(from, to, { recursive: true, dereference: true });
      else symlinkSync(from, to, "junction");
    }
    await use(copy);
    rmSync(root, { recursive: true, force: true });
  },
});

export interface Run {
  title: string;
  project: string;
  passed: boolean;
  failed: boolean;
  message: string;
  annotations: { type: string; description?: string }[];
}

function runsOf({ specs = [], suites = [] }: Partial<JSONReportSuite>): Run[] {
  const own = specs.flatMap(({ title, tests }) =>
    tests.map(({ projectName, status, results, annotations }) => ({
      title,
      project: projectName,
      passed: status === "expected" && results[0]?.status === "passed",
      failed: status === "unexpected",
      message: stripVTControlCharacters(results[0]?.errors.map(({ message }) => message).join("\n") ?? "").replace(
        CODE_FRAME,
        "",
      ),
      annotations,
    })),
  );
  return [...own, ...suites.flatMap(runsOf)];
}

export const escaped = (title: string) => title.replace(/\W/g, "\\$&");

/** They run on `headless`, or on the build that `ELECTROBUN_BUNDLE` names. */
export async function runScripts(copy: string, flags: string[], variables = {}): Promise<Run[]> {
  const report = join(copy, "../report.json");
  const all = [
    ...flags,
    `--runtime=${process.env.ELECTROBUN_BUNDLE ? "native" : "headless"}`,
    "--workers=1",
    "--reporter=json",
    `--output=${join(copy, "../results")}`,
  ];
  const env = { ...process.env, ...variables, ELECTROBUN_KITCHEN: copy, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  rmSync(report, { force: true });
  await once(spawn(process.execPath, [COMMAND, "test", ...all], { cwd: EXAMPLE, env, stdio: "inherit" }), "close");
  return runsOf(JSON.parse(readFileSync(report, "utf8")) as JSONReport);
}

/** Runs each break's scripts with that break on. `trials` has a pattern of their titles, by the break's id. */
export function runTrials(copy: string, trials: Record<string, string>): Promise<Run[]> {
  return runScripts(copy, [SDK_CONFIG], { PW_KITCHEN_TRIALS: JSON.stringify(trials) });
}
