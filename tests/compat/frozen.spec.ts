/**
 * Each archive is a `git archive` of that release's playgrounds, with the baselines of the four scripts that run
 * here. They stand for users' projects, so they are never updated.
 */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { extract } from "tar";
import { runSuite } from "../suite/support.ts";
import { cli, ROOT, scratch } from "../support/apps.ts";

const IDS = ["message-box", "tags", "tray", "windows", "window-loads-view"];

function unpack(release) {
  const root = scratch();
  extract({ file: join(import.meta.dirname, `${release}.tar.gz`), cwd: root, sync: true });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  return join(root, "playgrounds");
}

for (const release of ["ae7dc2c", "7bb62e8"]) {
  test(`the scripts of ${release} pass against its baselines`, async () => {
    test.skip(process.platform !== "linux", "Other system: the release has baselines for Linux only.");
    test.slow();
    const flags = ["--runtime=headless", "--update-snapshots=none", "--workers=1", ...IDS.map((id) => `--id=${id}`)];
    const { code, output, of } = await runSuite(unpack(release), flags);
    expect(
      IDS.map((id) => of(id).status),
      output,
    ).toEqual(IDS.map(() => "passed"));
    expect(code, output).toBe(0);
  });

  test(`the manifest of ${release} is valid`, async () => {
    const { code, output } = await cli(["manifest", "validate"], { cwd: unpack(release) });
    expect(code, output).toBe(0);
  });
}
