import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import type { JSONReport, JSONReportSpec, JSONReportSuite } from "@playwright/test/reporter";
import { kitchenFolder } from "../support/kitchen.ts";
import { breaks } from "./breaks.ts";

const EXAMPLE = fileURLToPath(new URL("..", import.meta.url));
const COMMAND = join(EXAMPLE, "../../bin/electrobun-driver.js");
/** It quotes the script, which would match by itself. */
const CODE_FRAME = /^.{0,6}\d+ \|.*$/gm;

function copyWithBreaks(copy: string): void {
  const kitchen = kitchenFolder();
  const leftOut = ["node_modules", "build", "artifacts"].map((name) => join(kitchen, name));
  // Without `dereference`, an edit could follow a link into the checkout.
  cpSync(kitchen, copy, { recursive: true, dereference: true, filter: (path) => !leftOut.includes(path) });
  symlinkSync(join(kitchen, "node_modules"), join(copy, "node_modules"), "junction");
  for (const [name, right, wrong] of breaks.map(({ edit }) => edit)) {
    const file = join(copy, "src", name);
    const source = readFileSync(file, "utf8");
    if (!source.includes(right)) throw new Error(`src/${name} has no ${right}. Is the checkout at v1.18.1?`);
    writeFileSync(file, source.replace(right, wrong));
  }
}

function specsOf({ specs = [], suites = [] }: Partial<JSONReportSuite>): JSONReportSpec[] {
  return [...specs, ...suites.flatMap(specsOf)];
}

async function runScripts(kitchen: string, output: string): Promise<JSONReportSpec[]> {
  const report = `${output}.json`;
  const titles = breaks.map(({ script }) => script.replace(/\W/g, "\\$&")).join("|");
  const flags = [`--grep=: (${titles}) @converted`, "--runtime=headless", "--reporter=json", `--output=${output}`];
  const env = { ...process.env, ELECTROBUN_KITCHEN: kitchen, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  await once(spawn(process.execPath, [COMMAND, "test", ...flags], { cwd: EXAMPLE, env, stdio: "inherit" }), "close");
  return specsOf(JSON.parse(readFileSync(report, "utf8")) as JSONReport);
}

// One copy serves all the breaks, because each is in a playground of its own and each copy has to be built.
test("a broken copy of each playground fails its script, for the reason of the break", async () => {
  const root = mkdtempSync(join(tmpdir(), "broken-kitchen-"));
  try {
    copyWithBreaks(join(root, "kitchen"));
    const specs = await runScripts(join(root, "kitchen"), join(root, "results"));
    let caught = 0;
    for (const { script, says } of breaks) {
      const run = specs.find(({ title }) => title.endsWith(`: ${script}`))?.tests[0];
      const message = stripVTControlCharacters(run?.results[0]?.errors[0]?.message ?? "").replace(CODE_FRAME, "");
      expect.soft(run?.status, script).toBe("unexpected");
      expect.soft(message, script).toMatch(says);
      if (run?.status === "unexpected" && says.test(message)) caught++;
    }
    console.log(`${caught} of ${breaks.length} broken playgrounds failed for the right reason.`);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
});
