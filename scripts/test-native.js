// Runs the specs and the playground scripts on Electrobun's real library. It fails where it has none.
//
//   npm run test:native [-- --renderer=cef|native] [Playwright's flags]
//
// ELECTROBUN_BUNDLE names the build to run on; for 2.x, ELECTROBUN_DEVKIT names its SDK. Without them, the
// Electrobun of the playgrounds makes a build, which downloads its binaries.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildProject } from "../dist/driver/build/index.js";
import { replaceFile } from "../dist/driver/host/files.js";
import { electrobun } from "../dist/driver/index.js";
import { bundleFor } from "../dist/driver/runtimes/native/project-bundle.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const playgrounds = join(root, "playgrounds");
const given = process.argv.slice(2);
const flags = given.filter((flag) => !flag.startsWith("--renderer="));
const renderer = given.find((flag) => !flags.includes(flag))?.split("=")[1] ?? "cef";

async function buildSample() {
  if (!["cef", "native"].includes(renderer)) throw new Error(`--renderer is cef or native, not "${renderer}".`);
  // Under node_modules it finds Electrobun, and is kept out of Git.
  const folder = join(root, "node_modules", ".cache", `native-sample-${renderer}`);
  const platform = { bundleCEF: renderer === "cef", defaultRenderer: renderer };
  const app = { name: "sample", identifier: "dev.electrobun-driver.sample", version: "1.0.0" };
  const config = { app, build: { mac: platform, win: platform, linux: platform } };
  replaceFile(join(folder, "package.json"), '{ "type": "module" }');
  replaceFile(join(folder, "electrobun.config.ts"), `export default ${JSON.stringify(config)};`);
  replaceFile(
    join(folder, "src/bun/index.ts"),
    'import { BrowserWindow } from "electrobun/bun";\nnew BrowserWindow({ url: null, html: "<h1>Sample</h1>" });',
  );
  return (await bundleFor((await buildProject(folder)).project, undefined)).root;
}

/** The bundle, once an app has really opened a window on it. */
async function provenBundle() {
  const bundle = process.env.ELECTROBUN_BUNDLE ? resolve(process.env.ELECTROBUN_BUNDLE) : await buildSample();
  const app = await electrobun.launch({ app: playgrounds, runtime: "native", bundle });
  await app.firstWindow().finally(() => app.close());
  console.log(`Electrobun ${app.info.electrobunVersion} with ${app.info.picturesAs}: ${bundle}`);
  return bundle;
}

const bundle = await provenBundle().catch((error) => {
  console.error(`There is no native runtime to test on. ${error.message}`);
  process.exit(2);
});
const env = { ...process.env, ELECTROBUN_RUNTIME: "native", ELECTROBUN_BUNDLE: bundle };
if (env.ELECTROBUN_DEVKIT) env.ELECTROBUN_DEVKIT = resolve(env.ELECTROBUN_DEVKIT);
const passes = (cwd, ...args) =>
  spawnSync(process.execPath, [...args, ...flags], { cwd, env, stdio: "inherit" }).status === 0;

const playwright = createRequire(import.meta.url).resolve("@playwright/test/cli");
const specs = ["driver/", "hooks/", "faults/", "bridge/", "commands/", "visual/x-server"].concat(
  // What is left out on the bridge tests the renderer's debugging endpoint, or needs it.
  env.ELECTROBUN_CONNECT === "bridge"
    ? "native/(real|windows)"
    : ["native/", "playwright/", "desktop/", "gpu/", "differential/"],
);
const results = [
  passes(root, playwright, "test", "-c", "tests", ...specs.map((path) => `tests/${path}`)),
  passes(playgrounds, join(root, "bin", "electrobun-driver.js"), "test", "--first-baselines"),
];
process.exit(results.every(Boolean) ? 0 : 1);
