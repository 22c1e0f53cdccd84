import { execSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { findBun } from "../../dist/driver/host/bun.js";
import { managerOf } from "../../dist/src/cli/setup/managers.js";
import { makeApp2, read } from "../projects/support.ts";
import { cli, makeApp, scratch, userEnv, writeFiles } from "../support/apps.ts";

test("init changes no file that exists, and says what .gitignore lacks", async () => {
  const mine = {
    "e2e/app.spec.ts": "// mine",
    ".github/workflows/e2e.yml": "# mine",
    ".gitignore": "test-results\n",
    "playwright.config.ts": 'export default { testDir: "e2e" };',
  };
  const cwd = makeApp(mine);
  const { code, output } = await cli(["init"], { cwd });
  expect(code).toBe(0);
  for (const [path, text] of Object.entries(mine)) expect(read(cwd, path)).toBe(text);
  expect(output).not.toContain("Wrote");
  expect(output).toContain("Add to it: playwright-report/ blob-report/ coverage/");
  expect(output).toContain('Add to its use.electrobun: failOn: "all"');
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

test("init writes the project's front-end command and failOn into a config, with which its spec passes", async () => {
  const scripts = { ui: "node ui.cjs", start: "npm run ui && electrobun dev" };
  const cwd = makeApp(
    {
      "package.json": JSON.stringify({ scripts }),
      "ui.cjs": 'require("fs").writeFileSync("made.html", "<h1>Made</h1>");',
    },
    { build: { copy: { "made.html": "views/main/index.html" } } },
  );
  expect((await cli(["init"], { cwd })).output).toContain("The front end is built with: npm run ui");
  expect(read(cwd, "playwright.config.ts")).toMatch(/build: "npm run ui",.*failOn: "all"/s);
  expect(await cli(["test"], { cwd })).toEqual({ code: 0, output: expect.stringContaining("1 passed") });
});

test("after init, a project's bun test and Vitest still pass, and a failure leaves a trace", async () => {
  const cwd = makeApp({
    "src/main/index.html": "<body></body>",
    "sum.test.ts": 'test("adds", () => expect(1 + 1).toBe(2));',
  });
  await cli(["init", "--release"], { cwd });
  const run = (command: string) =>
    execSync(`${command} 2>&1`, { cwd, env: userEnv({ NO_COLOR: "1" }), encoding: "utf8" });
  expect(run(`"${await findBun("1.3.13")}" test`)).toMatch(/1 test across 1 file/);
  expect(run("npx --no vitest list --filesOnly").trim()).toBe("sum.test.ts");
  const { output } = await cli(["test", "--timeout=1500"], { cwd });
  expect(output).toMatch(/1 failed/);
  expect(readdirSync(join(cwd, "test-results"), { recursive: true }).join()).toContain("trace.zip");
});

test("the workflows never fetch a command, and follow the project's front end and artifact folder", async () => {
  const scripts = { ui: "node ui.cjs", start: "npm run ui && electrobun dev" };
  const build = { artifactFolder: "out put", copy: { "made.html": "views/main/index.html" } };
  const cwd = makeApp({ "package.json": JSON.stringify({ scripts }), "package-lock.json": "{}" }, { build });
  const { output } = await cli(["init", "--release"], { cwd });
  const [usual, release] = ["e2e", "e2e-release"].map((name) => read(cwd, `.github/workflows/${name}.yml`));
  expect(output + usual + release).not.toMatch(/npx (?!--no )/);
  expect(usual).toMatch(/baselines:.*workflow_dispatch.*--update-snapshots=changed.*git push/s);
  expect(release).toMatch(/npm run ui\s+npx --no electrobun build --env=stable.*test --app 'out put' /s);
  expect(read(cwd, "e2e/update.e2e.ts")).toContain('serve({ release: "out put" })');
});

test("the first spec of an app that lives in the tray passes", async () => {
  const cwd = makeApp({ "src/bun/index.ts": 'import { Tray } from "electrobun/bun"; new Tray({ title: "T" });' });
  await cli(["init"], { cwd });
  expect(await cli(["test"], { cwd })).toEqual({ code: 0, output: expect.stringMatching(/tray icon.*1 passed/s) });
});

for (const [where, config, spec] of [
  ["e2e/", '{ testDir: "e2e", webServer: { command: "exit 1", port: 1 } }', "e2e-electrobun/app.e2e.ts"],
  ["the whole project", "{}", "e2e-electrobun/app.e2e.ts"],
]) {
  test(`init keeps apart from a browser suite that has ${where}`, async () => {
    const cwd = makeApp({
      "playwright.config.ts": `export default ${config};`,
      "e2e/site.spec.ts": 'import { test } from "@playwright/test"; test("the site", () => {});',
    });
    await cli(["init"], { cwd });
    expect(existsSync(join(cwd, spec))).toBe(true);
    const ours = (await cli(["test", "--list"], { cwd })).output;
    expect(ours).toMatch(/opens a window.*Total: 1 test/s);
    const theirs = execSync("npx playwright test --list", { cwd, env: userEnv(), encoding: "utf8" });
    expect(theirs).toMatch(/the site.*Total: 1 test/s);
  });
}

for (const [what, files, install] of [
  [
    "Bun's lock file beside a stray one of npm",
    { "bun.lock": "", "package-lock.json": "" },
    "bun install --frozen-lockfile",
  ],
  ["packageManager", { "package.json": '{ "packageManager": "pnpm@10.0.0" }', "bun.lock": "" }, "pnpm install"],
  [
    "scripts that run Bun",
    { "package.json": '{ "scripts": { "a": "bun run b" } }', "package-lock.json": "" },
    "bun install",
  ],
  ["Hutch's lock file", { "hutch.lock": "", "package-lock.json": "" }, "hutch install --frozen-lockfile"],
  [
    "Hutch's choice",
    { "hutch.config.ts": 'export default { packageManager: "npm" }', "package-lock.json": "" },
    "npm ci",
  ],
] as const) {
  test(`the package manager follows ${what}`, () => {
    const folder = scratch();
    writeFiles(folder, files);
    expect(managerOf(folder).install).toBe(install);
  });
}

test("the package manager follows the lock file that is committed", () => {
  const cwd = scratch();
  writeFiles(cwd, { "package-lock.json": "", "bun.lock": "" });
  execSync("git init -q && git add package-lock.json", { cwd });
  expect(managerOf(cwd).install).toBe("npm ci");
});

test("for a Hutch project, the workflow installs Hutch and prepares, and a stale hutch.lock is named", async () => {
  const cwd = makeApp2({ "hutch.lock": "{}", "package.json": '{ "devDependencies": { "electrobun-driver": "1" } }' });
  const env = { ELECTROBUN_DEVKIT: "" };
  const { output } = await cli(["init"], { cwd, env });
  expect(output).toMatch(/hutch install +# the workflow installs from hutch\.lock, which lacks electrobun-driver/);
  expect(read(cwd, ".github/workflows/e2e.yml")).toMatch(
    /install\.sh.*hutch install --frozen-lockfile.*hutch electrobun prepare.*hutch pm exec -- electrobun-driver test/s,
  );
  expect((await cli(["doctor"], { cwd, env })).output).toMatch(
    /^note +Lock file +hutch\.lock lacks electrobun-driver/m,
  );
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
