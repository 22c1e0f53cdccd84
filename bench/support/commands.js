import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findBrowser } from "../../dist/driver/host/browser.js";
import { run } from "../../dist/driver/host/command.js";
import { temporaryFolder } from "../../dist/driver/host/files.js";
import { APP, PAGE } from "./app.js";
import { mainProcessOf, WITH_MAIN_PROCESS } from "./floor.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DRIVER = join(ROOT, "bin/electrobun-driver.js");
export const PLAYWRIGHT = createRequire(import.meta.url).resolve("@playwright/test/cli");
export const FLAGS = ["--workers=1", "--reporter=list"];

const showPage = () => `({ page }) => page.setContent(${JSON.stringify(PAGE)})`;

/** Two copies of an app: as it is, and with its spec on bare Playwright, where `show` gives the hook that opens the page. */
export async function projects(cleanup, app = APP, show = showPage) {
  const [ours, bare] = ["ours", "bare"].map((name) => join(temporaryFolder(cleanup), name));
  const spec = readFileSync(join(app, "e2e/click.spec.js"), "utf8");
  cpSync(app, ours, { recursive: true });
  mkdirSync(bare);
  for (const folder of [ours, bare]) {
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  }
  const { path, env } = await findBrowser();
  const use = { viewport: { width: 800, height: 600 }, launchOptions: { executablePath: path } };
  writeFileSync(join(bare, "playwright.config.js"), `export default ${JSON.stringify({ use })};`);
  writeFileSync(
    join(bare, "click.spec.js"),
    `${spec.replace("electrobun-driver/test", "@playwright/test")}${WITH_MAIN_PROCESS}
    test.beforeEach(${show(ours)});`,
  );
  const floorEnv = { ...env, MAIN_PROCESS: JSON.stringify(await mainProcessOf(ours)) };
  return { ours, bare, spec, browserEnv: env, floorEnv };
}

/** No run shares the build of this process or of another run. */
export const envFor = (tests, more) => ({
  ...process.env,
  ELECTROBUN_DRIVER_RUN: undefined,
  TESTS: `${tests}`,
  ...more,
});
export const command =
  (cli, cwd, tests, env, more = []) =>
  () =>
    run("The test command", process.execPath, [cli, "test", ...FLAGS, ...more], { cwd, env: envFor(tests, env) });
