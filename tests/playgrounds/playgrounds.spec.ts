import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { cli, ROOT, scratch } from "../support/apps.ts";
import { breaks } from "./breaks.ts";

const OUTPUT = ["node_modules", "build", "test-results", "playwright-report"];

/** Runs the playgrounds as `npm start` does, on a copy with these faults, and returns each test's result by its id. */
async function play(faults, flags = []) {
  const root = scratch();
  for (const folder of ["playgrounds", "snapshots"]) {
    cpSync(join(ROOT, folder), join(root, folder), {
      recursive: true,
      filter: (path) => !OUTPUT.includes(basename(path)),
    });
  }
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  for (const { id, edit } of faults) {
    const [name, right, wrong] = edit;
    const file = join(root, "playgrounds/src/playgrounds", id, name);
    const source = readFileSync(file, "utf8");
    expect(source, `the text to break in ${id}/${name}`).toContain(right);
    writeFileSync(file, source.replace(right, wrong));
  }
  const report = join(root, "report.json");
  const { code, output } = await cli(
    ["test", "--runtime=headless", "--first-baselines", "--strict", "--reporter=json", ...flags],
    {
      cwd: join(root, "playgrounds"),
      env: { PLAYWRIGHT_JSON_OUTPUT_FILE: report },
    },
  );
  const specsOf = (suite) => [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsOf)];
  const specs = specsOf(JSON.parse(readFileSync(report, "utf8")));
  return {
    code,
    output,
    results: new Map(specs.map(({ title, tests }) => [title.split(":")[0], tests[0].results[0]])),
  };
}

const canRun = (id: string) => id !== "gpu" || Boolean(process.env.ELECTROBUN_WGPU_PATH);

test.describe.configure({ timeout: 300_000 });

test("every playground has a break", () => {
  const folders = readdirSync(join(ROOT, "playgrounds/src/playgrounds")).filter((name) => name !== "home");
  expect(breaks.map(({ id }) => id).sort()).toEqual(folders.sort());
});

test("the playgrounds pass as they are", async () => {
  const { code, output, results } = await play([], ["--workers=1"]);
  const notPassed = [...results].filter(([id, { status }]) => status !== (canRun(id) ? "passed" : "skipped"));
  expect(notPassed.map(([id, { error }]) => `${id}: ${error?.message}`)).toEqual([]);
  expect([...results.keys()]).toEqual(expect.arrayContaining(breaks.map(({ id }) => id)));
  expect(code, output).toBe(0);
});

// One run serves all the faults. Most of its time is spent waiting for what does not come, hence the workers.
async function expectEachToFail(faults) {
  const { code, results } = await play(faults, ["--workers=2", ...faults.map(({ id }) => `--id=${id}`)]);
  expect(code).toBe(1);
  for (const { id, says, pictured } of faults) {
    if (pictured && !existsSync(join(ROOT, "snapshots", `${process.platform}-chromium`))) {
      test.info().annotations.push({ type: "not checked", description: `${id}: this platform has no baselines` });
      continue;
    }
    const { status, errors, attachments } = results.get(id);
    const message = stripVTControlCharacters(errors.map((error) => error.message).join("\n"));
    expect.soft(status, id).toBe("failed");
    // The code frame quotes the script, which would match by itself.
    expect.soft(message.replace(/^.{0,6}\d+ \|.*$/gm, ""), id).toMatch(says);
    if (pictured)
      expect
        .soft(
          attachments.map(({ name }) => name),
          id,
        )
        .toContain(`${id}-diff.png`);
  }
}

const FIRST = ["message-box", "webview-tag"];

test("a wrong dialog result and a changed colour inside a tag each fail their test", () =>
  expectEachToFail(breaks.filter(({ id }) => FIRST.includes(id))));

test("each other broken playground fails its own test for its own reason @slow", () =>
  expectEachToFail(breaks.filter(({ id }) => !FIRST.includes(id) && canRun(id))));
