import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { breaks } from "./breaks.ts";

const repo = fileURLToPath(new URL("../..", import.meta.url));
const OUTPUT = ["node_modules", "build", "test-results", "playwright-report"];

function copyWithBreaks(root) {
  for (const folder of ["playgrounds", "snapshots"]) {
    cpSync(join(repo, folder), join(root, folder), {
      recursive: true,
      filter: (path) => !OUTPUT.includes(basename(path)),
    });
  }
  symlinkSync(join(repo, "node_modules"), join(root, "node_modules"), "junction");
  for (const { id, edit } of breaks) {
    const [name, right, wrong] = edit;
    const file = join(root, "playgrounds/src/playgrounds", id, name);
    const source = readFileSync(file, "utf8");
    expect(source, `the text to break in ${id}/${name}`).toContain(right);
    writeFileSync(file, source.replace(right, wrong));
  }
}

async function runCommand(root) {
  const report = join(root, "report.json");
  const flags = ["--runtime=headless", "--first-baselines", "--reporter=json", "--workers=2"];
  const command = spawn(process.execPath, [join(repo, "bin/electrobun-driver.js"), "test", ...flags], {
    cwd: join(root, "playgrounds"),
    env: { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const [status] = await once(command, "close");
  const specsOf = (suite) => [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsOf)];
  return { status, specs: specsOf(JSON.parse(readFileSync(report, "utf8"))) };
}

test("every playground has a break", () => {
  const folders = readdirSync(join(repo, "playgrounds/src/playgrounds")).filter((name) => name !== "home");
  expect(breaks.map(({ id }) => id).sort()).toEqual(folders.sort());
});

// One run serves all the breaks, because each launch costs seconds.
test("each broken playground fails its own test for its own reason, and the other tests pass", async () => {
  test.setTimeout(test.info().timeout * 10);
  const root = mkdtempSync(join(tmpdir(), "broken-playgrounds-"));
  try {
    copyWithBreaks(root);
    const hasBaselines = existsSync(join(root, "snapshots", `${process.platform}-chromium`));
    const { status, specs } = await runCommand(root);
    expect(status).toBe(1);

    const unbroken = new Set(specs);
    for (const { id, says, pictured } of breaks) {
      const spec = specs.find(({ title }) => title.startsWith(`${id}:`));
      expect(spec, `the test ${id}`).toBeDefined();
      unbroken.delete(spec);
      if (pictured && !hasBaselines) {
        test.info().annotations.push({ type: "not checked", description: `${id}: this platform has no baselines` });
        continue;
      }
      const [result] = spec.tests[0].results;
      const message = stripVTControlCharacters(result.errors.map((error) => error.message).join("\n"));
      expect.soft(result.status, id).toBe("failed");
      // The code frame quotes the script, which would match by itself.
      expect.soft(message.replace(/^.{0,6}\d+ \|.*$/gm, ""), id).toMatch(says);
      if (pictured)
        expect
          .soft(
            result.attachments.map(({ name }) => name),
            id,
          )
          .toContain(`${id}-diff.png`);
    }
    expect([...unbroken].map((spec) => spec.tests[0].results[0].status)).toEqual(Array(4).fill("passed"));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
});
