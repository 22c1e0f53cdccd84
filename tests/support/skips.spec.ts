import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { makeApp, ROOT } from "./apps.ts";

for (const [reason, status, said] of [
  ["Other system: it reads /proc.", 0, "Skipped: Other system 1"],
  ["It is flaky.", 1, "skips: It is flaky."],
])
  test(`a run that skips a test because "${reason}" exits with ${status}`, () => {
    const spec = `import { test } from "@playwright/test"; test("skips", () => test.skip(true, "${reason}"));`;
    const args = [
      join(ROOT, "node_modules/@playwright/test/cli.js"),
      "test",
      `--reporter=${import.meta.dirname}/skips.ts`,
    ];
    const run = spawnSync(process.execPath, args, { cwd: makeApp({ "a.spec.ts": spec }), encoding: "utf8" });
    expect(run).toMatchObject({ status, stdout: expect.stringContaining(said) });
  });
