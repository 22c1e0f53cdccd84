import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin", "electrobun-driver.js");

let scratchRoot: string | undefined;

/** An empty folder that is removed when this worker ends. */
export function scratch(name = "app") {
  if (!scratchRoot) {
    scratchRoot = realpathSync(mkdtempSync(join(tmpdir(), "ebd-tests-")));
    process.on("exit", () => {
      try {
        rmSync(scratchRoot, { recursive: true, force: true });
      } catch {
        // The command of a test that timed out may still write here. An error would keep the worker from ending.
      }
    });
  }
  const folder = join(mkdtempSync(join(scratchRoot, "t")), name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export const ONE_WINDOW = `import { BrowserWindow } from "electrobun/bun";
new BrowserWindow({ title: "Main", url: "views://main/index.html", frame: { x: 100, y: 100, width: 400, height: 300 } });`;

/**
 * Writes a throw-away project. Each `src/NAME/` other than `bun` and `tests` is served as `views://NAME/`: its
 * `index.ts` is bundled as `index.js`, and its other files are copied. `config` is merged into the config.
 */
export function makeApp(files: Record<string, string | Buffer> = {}, config = {}, folder = scratch()) {
  const all = { "src/bun/index.ts": ONE_WINDOW, "src/main/index.html": "<h1>Hello</h1>", ...files };
  const build = { views: {}, copy: {} };
  for (const path of Object.keys(all)) {
    const [, view, rest] = /^src\/(?!bun\/|tests\/)([^/]+)\/(.+)$/.exec(path) ?? [];
    if (rest === "index.ts") build.views[view] = { entrypoint: path };
    else if (view) build.copy[path] = `views/${view}/${rest}`;
  }
  const app = { name: "sample", identifier: "dev.electrobun-driver.sample", version: "1.0.0" };
  const merged = { app, ...config, build: { mainProcess: "bun", ...build, ...config.build } };
  writeFiles(folder, {
    "package.json": '{ "type": "module" }',
    "electrobun.config.ts": `export default ${JSON.stringify(merged, null, 2)};`,
    ...all,
  });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

/** The environment of a command that a user starts, without what this test run has set for its own workers. */
export function userEnv(extra = {}) {
  const own = /^(PW_|PLAYWRIGHT_|TEST_|ELECTROBUN_DRIVER_(RUN|PLAN)$|FORCE_COLOR$|CI$)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  return { ...Object.fromEntries(inherited), FORCE_COLOR: "0", ...extra };
}

/** Runs the command to its end. */
export function cli(args: string[], { cwd = ROOT, env = {}, input = "" } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: userEnv(env) });
  child.stdin.on("error", () => {}).end(input);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  return new Promise<{ code: number; output: string }>((resolve) =>
    child.on("close", (code) => resolve({ code, output })),
  );
}
