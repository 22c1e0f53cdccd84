/**
 * ae7dc2c.tar.gz is a `git archive` of that release's playgrounds, with the baselines of the four scripts that run
 * here. It stands for users' projects, so it is never updated.
 */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { extract } from "tar";
import { runSuite } from "../suite/support.ts";
import { cli, ROOT, scratch } from "../support/apps.ts";

const IDS = ["message-box", "tags", "tray", "windows", "window-loads-view"];

function unpack(): string {
  const root = scratch();
  extract({ file: join(import.meta.dirname, "ae7dc2c.tar.gz"), cwd: root, sync: true });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  return join(root, "playgrounds");
}

test("the released scripts pass against the released baselines", async () => {
  test.skip(process.platform !== "linux", "The release has baselines for Linux only.");
  test.slow();
  const flags = ["--runtime=headless", "--update-snapshots=none", "--workers=1", ...IDS.map((id) => `--id=${id}`)];
  const { code, output, of } = await runSuite(unpack(), flags);
  expect(
    IDS.map((id) => of(id).status),
    output,
  ).toEqual(IDS.map(() => "passed"));
  expect(code, output).toBe(0);
});

test("the released manifest is valid", async () => {
  const { code, output } = await cli(["manifest", "validate"], { cwd: unpack() });
  expect(code, output).toBe(0);
});
