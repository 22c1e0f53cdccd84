/** Whole commands, against bare `playwright test` on the same page and browser. */
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { findBrowser } from "../dist/driver/host/browser.js";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { run } from "../dist/driver/host/command.js";
import { temporaryFolder } from "../dist/driver/host/files.js";
import { Child } from "../dist/driver/host/process.js";
import { APP, PAGE } from "./support/app.js";
import { race } from "./support/race.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DRIVER = join(ROOT, "bin/electrobun-driver.js");
const PLAYWRIGHT = createRequire(import.meta.url).resolve("@playwright/test/cli");
const FLAGS = ["--workers=1", "--reporter=list"];
const ROUNDS = { rounds: 7, warmUp: 1 };
const MANY = 21;
/** A person takes longer than this between two saves, and the next run's processes start meanwhile. */
const THINKING_MS = 4000;

/** Two copies of the bench's app: as it is, and with its spec on bare Playwright. */
async function projects(cleanup) {
  const [ours, bare] = ["ours", "bare"].map((name) => join(temporaryFolder(cleanup), name));
  const spec = readFileSync(join(APP, "e2e/click.spec.js"), "utf8");
  cpSync(APP, ours, { recursive: true });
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
    `${spec.replace("electrobun-driver/test", "@playwright/test")}
    test.beforeEach(({ page }) => page.setContent(${JSON.stringify(PAGE)}));`,
  );
  return { ours, bare, spec, browserEnv: env };
}

/** No run shares the build of this process or of another run. */
const envFor = (tests, more) => ({ ...process.env, ELECTROBUN_DRIVER_RUN: undefined, TESTS: `${tests}`, ...more });
const command = (cli, cwd, tests, env) => () =>
  run("The tests", process.execPath, [cli, "test", ...FLAGS], { cwd, env: envFor(tests, env) });

/** From the save to the line that says how many tests passed. */
async function rerun({ ours, spec }, cleanup) {
  const watch = new Child(process.execPath, [DRIVER, "test", "--watch", ...FLAGS], { cwd: ours, env: envFor(1) });
  cleanup.add(() => watch.kill());
  const ran = (onPassed) =>
    new Promise((resolve, reject) => {
      let passed = false;
      watch.exited.then(() => reject(new Error(`The watch has ended.${watch.tail()}`)));
      watch.onLine = (line) => {
        if (line.includes("1 passed")) passed = onPassed() ?? true;
        if (!line.startsWith("Waiting")) return;
        if (passed) resolve(delay(THINKING_MS));
        else reject(new Error(`The rerun did not pass.${watch.tail()}`));
      };
    });
  await ran(() => {});
  return ({ stop }) => {
    writeFileSync(join(ours, "e2e/click.spec.js"), `${spec}// ${Math.random()}\n`);
    return ran(stop);
  };
}

export default async function commands() {
  const cleanup = new Cleanup();
  try {
    const made = await projects(cleanup);
    const ours = (tests) => command(DRIVER, made.ours, tests);
    const bare = (tests) => command(PLAYWRIGHT, made.bare, tests, made.browserEnv);
    const one = await race(ours(1), bare(1), ROUNDS);
    const many = await race(ours(MANY), bare(MANY), { rounds: 3, warmUp: 0 });
    const further = (side) => (many[side] - one[side]) / (MANY - 1);
    const peer = "bare playwright test";
    return [
      { work: "one test, from the command's start", peer, target: 1.15, ...one },
      {
        work: "each further test with a fresh app",
        peer,
        target: 1.25,
        ours: further("ours"),
        theirs: further("theirs"),
      },
      {
        work: "a rerun after a saved spec",
        peer,
        target: 0.4,
        ...(await race(await rerun(made, cleanup), bare(1), ROUNDS)),
      },
    ];
  } finally {
    await cleanup.run();
  }
}
