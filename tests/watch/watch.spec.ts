import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { expect } from "@playwright/test";
import { FileWatcher } from "../../dist/src/runner/watch/files.js";
import { type Command, STARTED, test } from "../debugger/support.ts";
import { cli, makeApp, scratch, writeFiles } from "../support/apps.ts";

test.describe.configure({ timeout: 300_000 });

const spec = (title: string, body: string) => `import { expect, test } from "electrobun-driver/test";
  import { WORD } from "./word.ts";
  test("${title}", async ({ page }) => { ${body} });`;
const HEADING = 'await expect(page.locator("h1")).toHaveText(WORD, { timeout: 1500 });';

/** Does something, and gives what the command prints until it waits again. */
async function after(command: Command, act = () => {}) {
  command.output = "";
  act();
  await expect.poll(() => command.output, { ...STARTED, intervals: [50] }).toContain("Waiting for a save");
  return command.output;
}

test("a save reruns the spec that changed, or all of them, and never on stale code", async ({ run }) => {
  const cwd = makeApp({
    "e2e/word.ts": 'export const WORD = "Hello";',
    "e2e/a.spec.ts": spec("first", HEADING),
    "e2e/b.spec.ts": spec("second", 'await expect(page).toMatchBaseline("b");'),
    "e2e/c.spec.ts": spec("unselected", "throw 1;"),
  });
  const command = run(["test", "--watch", "--grep-invert=unselected", "--update-snapshots=all"], cwd);
  const save = (files: Record<string, string>) => after(command, () => writeFiles(cwd, files));
  expect(await after(command)).toContain("2 passed");

  const one = await save({ "e2e/a.spec.ts": spec("renamed", 'await expect(page).toMatchBaseline("a");') });
  expect(one).toMatch(/Changed: e2e.a.spec.ts[\s\S]*renamed[\s\S]*1 passed/);
  expect((await cli(["snapshots", "prune"], { cwd })).output).toContain("Nothing was pruned");

  const edited = { "src/main/index.html": "<h1>Edited</h1>", "e2e/a.spec.ts": spec("first", HEADING) };
  expect(await save(edited)).toMatch(/Received: "Edited"[\s\S]*1 failed[\s\S]*1 passed/);
  expect(await save({ "playwright.config.ts": "export default {" })).toContain("Could not load");
  const mended = await save({
    "e2e/word.ts": 'export const WORD = "Edited";',
    "playwright.config.ts": 'export default { testMatch: "a.spec.ts" };',
  });
  expect(mended).toMatch(/Running 1 test[\s\S]*1 passed/);
  command.child.stdin.write("q\n");
  expect(await command.exited).toBe(0);
});

test("a worker runs behind the driver's script, with the environment that a set-up gives", async ({ run }) => {
  const source = (round: number) => `import { test } from "electrobun-driver/test";
    import { readFileSync } from "node:fs";
    test("${round}", () => console.log("WORKER", readFileSync("/proc/self/cmdline", "utf8"), process.env.FROM_SET_UP));`;
  test.skip(process.platform !== "linux", "Other system: it reads /proc.");
  const cwd = makeApp({
    "playwright.config.ts": 'export default { testDir: "e2e", globalSetup: "./set-up.ts" };',
    "set-up.ts": "export default () => {};",
    "e2e/a.spec.ts": source(1),
  });
  const command = run(["test", "--watch"], cwd);
  expect(await after(command)).toMatch(/WORKER.*warm\/worker\.js/);
  const setUp = { "set-up.ts": 'export default () => { process.env.FROM_SET_UP = "given"; };' };
  expect(await after(command, () => writeFiles(cwd, setUp))).toMatch(/WORKER.* given/);
  command.child.kill("SIGINT");
  expect(await command.exited).toBe(130);
});

test("a test that writes into the project does not rerun for ever", async ({ run }) => {
  const cwd = makeApp({
    "e2e/a.spec.ts": `import { test } from "@playwright/test";
      import { writeFileSync } from "node:fs";
      test("writes", () => writeFileSync("out.png", String(Math.random())));`,
  });
  const command = run(["test", "--watch"], cwd);
  await expect.poll(() => command.output, { timeout: 120_000 }).toMatch(/Each run changes out.png[\s\S]*Waiting/);
  expect(await after(command, () => command.child.stdin.write("\n"))).toContain("1 passed");
  command.child.stdin.write("q\n");
  expect(await command.exited).toBe(0);
  expect(command.output).not.toContain("Changed:");
});

test("the watcher hears of changed content, however it is saved, and of no output", async () => {
  const folder = scratch();
  writeFiles(folder, { "src/a.ts": "a", "src/same.ts": "same", "old/b.ts": "b" });
  const heard = new Set<string>();
  const watcher = new FileWatcher(
    (paths) => paths.map((path) => heard.add(relative(folder, path).replaceAll("\\", "/"))),
    (error) => heard.add(error.message),
  );
  await watcher.addProject(folder);
  const hears = async (...paths: string[]) => {
    await expect.poll(() => [...heard].sort()).toEqual(paths);
    heard.clear();
  };
  writeFiles(folder, { "src/same.ts": "same", "dist/x.js": "", "node_modules/x.js": "", "src/.a.ts.swp": "new" });
  renameSync(join(folder, "src/.a.ts.swp"), join(folder, "src/a.ts"));
  await hears("src/a.ts");
  renameSync(join(folder, "old"), join(folder, "src/build"));
  await hears("old/b.ts", "src/build/b.ts");
  rmSync(join(folder, "src/build"), { recursive: true });
  mkdirSync(join(folder, "src/build"));
  await hears("src/build/b.ts");
  writeFiles(folder, { "src/build/c.ts": "c" });
  await hears("src/build/c.ts");
  await watcher.close();
});

test("--watch refuses what cannot be repeated", async () => {
  expect(await cli(["test", "--watch", "--ui"])).toMatchObject({ code: 2, output: expect.stringContaining("--ui") });
});
