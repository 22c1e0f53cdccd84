import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp, scratch, writeFiles } from "../support/apps.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

test("init changes no file that exists, and says what .gitignore lacks", async () => {
  const mine = { "e2e/app.spec.ts": "// mine", ".github/workflows/e2e.yml": "# mine", ".gitignore": "test-results\n" };
  const cwd = makeApp(mine);
  const { code, output } = await cli(["init"], { cwd });
  expect(code).toBe(0);
  for (const [path, text] of Object.entries(mine)) expect(read(cwd, path)).toBe(text);
  expect(output).not.toContain("Wrote");
  expect(output).toContain("Add to it: playwright-report/ blob-report/");
});

test("init follows the project's config and package manager", async () => {
  const top = scratch();
  writeFiles(top, { "pnpm-lock.yaml": "", ".git/HEAD": "" });
  const config = { "playwright.config.ts": 'export default { testDir: "checks" };' };
  const cwd = makeApp(config, {}, join(top, "apps", "a: b"));
  const { output } = await cli(["init"], { cwd });
  expect(output).toContain(`Wrote ${join("checks", "app.spec.ts")}`);
  expect(output).toContain("pnpm exec electrobun-driver test");
  const workflow = read(top, ".github/workflows/e2e-apps-a-b.yml");
  expect(workflow).toContain("- run: pnpm install --frozen-lockfile\n      - run: pnpm exec electrobun-driver test");
  expect(workflow).toContain('working-directory: "apps/a: b"');
});

test("init at the top of a monorepo writes nothing, and names the app's folder", async () => {
  const cwd = scratch();
  makeApp({}, {}, join(cwd, "apps", "desktop"));
  const { code, output } = await cli(["init"], { cwd });
  expect([code, output]).toEqual([2, expect.stringContaining(`your app's folder: ${join("apps", "desktop")}.`)]);
  expect(existsSync(join(cwd, "e2e"))).toBe(false);
});

test("every command that the help lists has a help of its own", async () => {
  const names = [...(await cli(["--help"])).output.matchAll(/^ {2}([a-z]+) {2,}/gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(["test", "init", "doctor"]));
  for (const name of names) {
    const { code, output } = await cli([name, "--help"]);
    expect.soft([code, output]).toEqual([0, expect.stringContaining(`electrobun-driver ${name}`)]);
  }
});

test("a linked checkout runs the config and scripts of a project that is not a module", async () => {
  const cwd = makeApp({
    "package.json": "{}",
    "playwright.config.ts": `import { defineConfig } from "electrobun-driver/test";
export default defineConfig({ testDir: "e2e" });`,
    "src/tests/index.ts": 'export const allTests = [{ name: "Played", interactive: true, run() {} }];',
    "e2e/played.spec.ts": `import { electrobun } from "electrobun-driver";
import { automate, expect } from "electrobun-driver/test";
automate("played", () => expect(electrobun.launch).toBeInstanceOf(Function));`,
  });
  const { code, output } = await cli(["test", "--strict"], { cwd });
  expect([code, output]).toEqual([0, expect.stringContaining("1 converted: 1 passed")]);
});
