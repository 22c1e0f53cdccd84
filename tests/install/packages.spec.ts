/** Installs the package as a user would, into projects outside the checkout. */
import { exec } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { makeApp, ROOT, scratch, userEnv, writeFiles } from "../support/apps.ts";

/** The manual's two ways to install, as it writes them. */
const [FROM_GIT, FROM_TARBALL] = readFileSync(join(ROOT, "docs", "getting-started.md"), "utf8").match(
  /(?<=```sh\n)[^`]+/g,
);
const QUICKLY = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

test.describe.configure({ timeout: 300_000 });

function attempt(command: string, cwd: string, env = {}) {
  // What npm sets for this run's script would point the project's npm at the checkout.
  const own = Object.keys(process.env).filter((name) => /^npm_config_(local_prefix|prefix)$|^INIT_CWD$/.test(name));
  const options = { cwd, env: userEnv({ ...Object.fromEntries(own.map((name) => [name, undefined])), ...env }) };
  return new Promise<{ code: number; output: string }>((resolve) =>
    exec(command, options, (error, out, err) => resolve({ code: error ? (error.code ?? 1) : 0, output: out + err })),
  );
}

async function sh(command: string, cwd: string, env = {}): Promise<string> {
  const { code, output } = await attempt(command, cwd, env);
  expect(code, `${command}\n${output}`).toBe(0);
  return output;
}

/** A project that is not "type": "module" and has no Playwright of its own, in which `commands` have run. */
async function installInto(top: string, app: string, commands: string, env: object): Promise<void> {
  makeApp({ "package.json": '{ "name": "sample" }' }, {}, app);
  rmSync(join(app, "node_modules"));
  for (const command of commands.trim().split("\n")) await sh(command, app, { ...QUICKLY, ...env });
  // Electrobun's 3D libraries would be most of the install, so these two come from the checkout.
  for (const name of ["electrobun", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), join(top, "node_modules", name), "junction");
}

async function checkTypes(app: string): Promise<void> {
  writeFiles(app, {
    "wrong.ts": `import { electrobun } from "electrobun-driver";
import { defineTest } from "electrobun-driver/suite";
import { test } from "electrobun-driver/test";
// @ts-expect-error
electrobun.launch({ app: 1 });
// @ts-expect-error
defineTest(1);
// @ts-expect-error
test("", ({ app }) => app.menu.clik("File"));`,
  });
  const tsc = `node "${join(ROOT, "node_modules", "typescript", "bin", "tsc")}" --noEmit --strict --types node`;
  await sh(`${tsc} --module nodenext e2e/app.e2e.ts wrong.ts`, app);
}

test("from the tarball, in a monorepo with spaces and accents in its path, init's spec and workflow pass", async () => {
  const top = scratch("mön repo");
  const app = join(top, "apps", "désk top");
  writeFiles(top, { "package.json": '{ "workspaces": ["apps/*"] }', ".git/HEAD": "" });
  // `npm pack` would run `prepare`, and rewrite dist/ under the other tests.
  await installInto(top, app, FROM_TARBALL, { DRIVER: ROOT, npm_config_ignore_scripts: "true" });
  expect(readFileSync(join(top, "node_modules", "electrobun-driver", "LICENSE"), "utf8")).toContain("MIT");

  await test.step("beside Playwright, the install is at most 60 packages and 40 MB", () => {
    const { packages } = JSON.parse(readFileSync(join(top, "package-lock.json"), "utf8"));
    const ours = Object.keys(packages).filter((path) => /node_modules\/(?!@?playwright|fsevents|sample)/.test(path));
    const files = ours.flatMap((path) =>
      readdirSync(join(top, path), { recursive: true }).map((name) => join(top, path, name)),
    );
    expect(ours.length).toBeLessThanOrEqual(60);
    expect([...new Set(files)].reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThan(40e6);
    const licences = readFileSync(join(top, "node_modules/electrobun-driver/dist/THIRD-PARTY-LICENSES.txt"), "utf8");
    expect(licences).toMatch(/# zod .*\s+MIT License/);
  });

  await sh("npx electrobun-driver init", app);
  await checkTypes(app);

  await test.step("what is bundled runs, and Chromium is downloaded into an empty cache", async () => {
    const cache = { ...QUICKLY, ELECTROBUN_DRIVER_CACHE: scratch("cache") };
    expect(await sh("npx electrobun-driver test --coverage", app, cache)).toMatch(/Lines +: 100%/);
    const list = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/list" });
    writeFiles(app, { "request.json": `${list}\n` });
    expect(await sh("npx electrobun-driver mcp < request.json", app)).toContain("save_spec");
  });

  const workflow = readFileSync(join(top, ".github", "workflows", "e2e-apps-desk-top.yml"), "utf8");
  const [run, merge] = [...workflow.matchAll(/- run: (npx .*)/g)].map(([, command]) => command);
  for (const shard of [1, 2]) {
    await sh(run.replace(/\$\{\{.*\}\}/, `${shard}/2`), app, { CI: "1" });
    cpSync(join(app, "blob-report"), join(top, "artifacts"), { recursive: true });
  }
  cpSync(join(top, "artifacts"), join(app, "blob-report"), { recursive: true });
  expect(await sh(merge.replace("html", "html,list"), app, { CI: "1" })).toContain("1 passed");
  expect(existsSync(join(app, "playwright-report", "index.html"))).toBe(true);

  await test.step("a Node that cannot require an ES module is told the fix, which works", async () => {
    const old = { NODE_OPTIONS: "--no-experimental-require-module" };
    const { code, output } = await attempt("npx electrobun-driver test --list", app, old);
    expect([code, output]).toEqual([1, expect.stringContaining('put { "type": "module" } in a package.json')]);
    writeFiles(app, { "e2e/package.json": '{ "type": "module" }' });
    expect(await sh("npx electrobun-driver test --list", app, old)).toContain("1 test");
  });

  await test.step("without Playwright, doctor says how to get it", async () => {
    rmSync(join(top, "node_modules", "@playwright"), { recursive: true });
    const { code, output } = await attempt("npx electrobun-driver doctor", app);
    expect([code, output]).toEqual([2, expect.stringContaining('Run "npm install -D @playwright/test')]);
  });
});

test("from a git URL, which builds the package, init and then test pass @slow", async () => {
  const repository = scratch("repository");
  const sources = ["bin", "driver", "src", "package.json", "package-lock.json", "tsconfig.json", ".gitignore"];
  sources.push("scripts");
  for (const path of [...sources, "playgrounds/package.json"])
    cpSync(join(ROOT, path), join(repository, path), { recursive: true });
  const commit = "git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm Source";
  await sh(`git init -q && git add . && ${commit}`, repository);
  const app = scratch();
  await installInto(app, app, FROM_GIT, { DRIVER_URL: pathToFileURL(repository).href });

  await sh("npx electrobun-driver init", app);
  expect(await sh("npx electrobun-driver test", app)).toContain("1 passed");
  await checkTypes(app);
});
