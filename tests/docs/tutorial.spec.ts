// Follows docs/getting-started.md from after its install, which install/packages.spec.ts runs. ELECTROBUN_CHECKOUT gives
// it Electrobun's own starter, which npm's package lacks. Otherwise the app has only its file names and heading.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { BIN, makeApp, ONE_WINDOW, ROOT, scratch, userEnv, writeFiles } from "../support/apps.ts";

const STAND_IN = {
  "src/bun/index.ts": `${ONE_WINDOW.replace("//main/", "//mainview/")}\n`,
  "src/mainview/index.html": '<link rel="stylesheet" href="index.css"><h1>Hello Electrobun!</h1>',
  "src/mainview/index.css": "",
};

function starter() {
  const checkout = process.env.ELECTROBUN_CHECKOUT;
  if (!checkout) return makeApp(STAND_IN);
  const folder = scratch();
  // Its own packages lack the driver, and a build would take the tutorial off headless.
  const filter = (path: string) => !/hello-world.(node_modules|build)$/.test(path);
  cpSync(join(checkout, "templates", "hello-world"), folder, { recursive: true, filter });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

test("the tutorial's commands and code do what it says @slow", () => {
  test.setTimeout(400_000);
  const cwd = starter();
  mkdirSync(join(cwd, ".git"));
  // Where npx looks for the command, since the checkout has not installed itself.
  const bin = join(cwd, "..", "node_modules", ".bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(BIN, join(bin, "electrobun-driver"));

  const page = readFileSync(join(ROOT, "docs", "getting-started.md"), "utf8");
  const steps = page.slice(page.indexOf("## Run a first test"), page.indexOf("## Run it on CI"));
  let ran = 0;
  for (const [, language, code] of steps.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === "ts") writeFiles(cwd, { [/^\/\/ (\S+)/.exec(code)[1]]: code });
    for (const line of language === "sh" ? code.trim().split("\n") : []) {
      const [command, failure] = line.replace(" debug ", " debug --terminal ").split("# fails: ");
      const run = spawnSync(command, { cwd, env: userEnv(), shell: true, input: "continue\n", encoding: "utf8" });
      const output = run.stdout + run.stderr;
      expect([run.status, output], line).toEqual([failure ? 1 : 0, expect.stringContaining(failure ?? "")]);
      ran++;
    }
  }
  expect(ran).toBeGreaterThan(9);
  expect(readdirSync(join(cwd, ".github", "workflows"))).toHaveLength(1);
});
