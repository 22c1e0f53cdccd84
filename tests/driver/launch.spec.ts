import { execSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { electrobun } from "electrobun-driver";
import { extract } from "tar";
import { makeApp, ONE_WINDOW, scratch, writeFiles } from "../support/apps.ts";
import { expect, LAB, test } from "../support/lab.ts";

test("an app gets its arguments and environment, and its output is an event", async ({ launch }) => {
  const app = await launch({ args: ["--file", "a b.txt"], env: { GREETING: "hi" } });
  expect(await app.evaluate(() => [process.argv.slice(-2), process.env.GREETING])).toEqual([
    ["--file", "a b.txt"],
    "hi",
  ]);
  const printed = app.waitForEvent("console", (message) => message.text() === "Careful");
  await app.evaluate(() => console.error("Careful"));
  expect((await printed).type()).toBe("error");
  expect(app.output()).toContain("The lab is open");
});

test("two apps have their own folders and ports, which end with them", async ({ launch }) => {
  const apps = await Promise.all([launch(), launch()]);
  const places = await Promise.all(
    apps.map(async (app) => ({
      data: await app.evaluate(({ Utils }) => Utils.paths.userData),
      port: await (await app.firstWindow()).evaluate(() => window.__electrobunRpcSocketPort),
    })),
  );
  expect(places[0].port).not.toBe(places[1].port);
  for (const [index, app] of apps.entries()) {
    expect(places[index].data.startsWith(app.info.userDataDir)).toBe(true);
    expect(app.info.userDataDir).not.toBe(homedir());
    await app.close();
    expect(existsSync(app.info.userDataDir)).toBe(false);
  }
  expect(places[0].data).not.toBe(places[1].data);
});

test("the agent does not reach a process or a worker that the app starts", async ({ app }) => {
  const probe = 'Symbol.for("electrobun-driver") in globalThis';
  expect(await app.evaluate(probe)).toBe(true);
  const seen = await app.evaluate(async (_, probe) => {
    const worker = new Worker(URL.createObjectURL(new Blob([`postMessage(${probe})`])));
    const inWorker = await new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
    return [inWorker, String(Bun.spawnSync([process.execPath, "-p", probe]).stdout).trim(), process.env.BUN_OPTIONS];
  }, probe);
  expect(seen).toEqual([false, "false", undefined]);
});

test("a launch builds the current source, front end first, and writes nothing into the project", async ({ launch }) => {
  const folder = makeApp(
    {
      "page.txt": "First",
      "make.cjs": 'const fs = require("fs"); fs.writeFileSync("out.html", "<h1>" + fs.readFileSync("page.txt"));',
    },
    { build: { copy: { "out.html": "views/main/index.html" } } },
  );
  const heading = async () =>
    (await (await launch({ app: folder, build: "node make.cjs" })).firstWindow()).getByRole("heading");
  const before = readdirSync(folder);
  await expect(await heading()).toHaveText("First");
  writeFiles(folder, { "page.txt": "Second" });
  await expect(await heading()).toHaveText("Second");
  expect(readdirSync(folder).sort()).toEqual([...before, "out.html"].sort());
});

test("a config with a byte-order mark, CRLF and Bun's options builds in a folder with spaces and accents", async ({
  launch,
}) => {
  const main = `console.log("Mode", MODE); ${ONE_WINDOW}`;
  const folder = makeApp(
    { "src/bun/start.ts": main },
    { build: { bun: { entrypoint: "src/bun/start.ts", define: { MODE: '"test"' } } } },
    scratch("mon äpp (1) #2 日本"),
  );
  const config = readFileSync(join(folder, "electrobun.config.ts"), "utf8");
  writeFiles(folder, { "electrobun.config.ts": `\uFEFF${config.replaceAll("\n", "\r\n")}` });
  const app = await launch({ app: folder });
  await expect(app).toHaveOutput("Mode test");
  await expect((await app.firstWindow()).getByRole("heading")).toHaveText("Hello");
});

test("a project on Electrobun 1.16 runs on its own SDK and Bun", async ({ launch }) => {
  test.skip(Boolean(process.env.ELECTROBUN_DEVKIT), "Other version: ELECTROBUN_DEVKIT names another SDK.");
  const folder = join(makeApp(), "older");
  cpSync(join(LAB, "src"), join(folder, "src"), { recursive: true });
  const build = {
    views: { main: { entrypoint: "src/main/index.ts" } },
    copy: { "src/main/index.html": "views/main/index.html" },
  };
  writeFiles(folder, {
    "electrobun.config.ts": `export default ${JSON.stringify({ build })}`,
    "node_modules/electrobun/.keep": "",
  });
  // As a dependency of ours, its command would take the place of the playgrounds' own.
  execSync("npm pack electrobun@1.16.0 --prefer-offline", { cwd: folder, stdio: "pipe" });
  await extract({
    file: join(folder, "electrobun-1.16.0.tgz"),
    cwd: join(folder, "node_modules/electrobun"),
    strip: 1,
  });
  const app = await launch({ app: folder, runtime: "headless" });
  expect([app.info.electrobunVersion, await app.evaluate(() => Bun.version)]).toEqual(["1.16.0", "1.3.9"]);
  const page = await app.firstWindow();
  expect(await page.evaluate(() => rpc.request.add({ a: 1, b: 2 }))).toBe(3);
  await app.browserWindow(page).resize(300, 200);
  await expect(page).toHaveWindowFrame({ width: 300, height: 200 });
});

test("a symbol that headless cannot serve says to use native", async ({ app }) => {
  test.skip(app.runtime === "native", "Other runtime: only headless lacks symbols.");
  const makeView = ({ WGPUView }) => new WGPUView({ windowId: lab.window.id }).id;
  await expect(app.evaluate(makeView)).rejects.toThrow(/cannot serve \w*WGPU\w*\. Run this app with runtime: "native"/);
  expect(String(app.takeErrors())).toContain("cannot serve");
});

const withMain = (source) => ({ app: makeApp({ "src/bun/index.ts": source }) });

for (const [what, options, message] of [
  ["a folder that does not exist", () => ({ app: join(LAB, "absent") }), "There is no app at"],
  ["a folder that is no project", () => ({ app: scratch() }), "electrobun.config.ts"],
  ["a misspelt option", () => ({ runtme: "native" }), 'Did you mean "runtime"?'],
  ["an option of the wrong kind", () => ({ args: "--fast" }), '"args" must be'],
  [
    "a config that throws",
    () => ({ app: makeApp({ "electrobun.config.ts": 'throw new Error("No token")' }) }),
    "No token",
  ],
  ["a build error", () => withMain('import "./absent.ts";'), /Could not resolve: "\.\/absent\.ts"[\s\S]*index\.ts:1/],
  [
    "a front-end build that fails",
    () => ({ build: 'node -e "console.error(6 * 7); process.exit(3)"' }),
    /exited with code 3[\s\S]*42/,
  ],
  [
    "an app that throws at start",
    () => withMain('import "electrobun/bun";\nthrow new Error("No database");'),
    /No database[\s\S]*index\.ts:2/,
  ],
  ["an app that exits early", () => withMain('console.log("Bye"); process.exit(4);'), /exited with code[\s\S]*Bye/],
  [
    "an app that never starts",
    () => ({ ...withMain('console.log("Hm"); await new Promise(() => {});'), timeout: 3000 }),
    /did not start[\s\S]*Hm/,
  ],
  ["a missing browser", () => ({ runtime: "headless", browser: "/no/such/chrome" }), "playwright install chromium"],
  [
    "a browser that is none",
    () => ({ runtime: "headless", browser: process.execPath }),
    "as the headless runtime's browser",
  ],
]) {
  test(`${what} fails the launch with the cause`, async ({ launch }) => {
    await expect(launch(options())).rejects.toThrow(message);
  });
}

test("a browser that fails after the app has started still fails the launch", async ({ launch }, info) => {
  test.skip(process.platform === "win32", "Other system: the stand-in for the browser is a shell script.");
  const [browser, started] = [info.outputPath("browser"), info.outputPath("started")];
  writeFileSync(browser, `#!/bin/sh\nuntil [ -e "${started}" ]; do sleep 0.05; done\nexit 1\n`, { mode: 0o755 });
  const main = `import { BrowserWindow } from "electrobun/bun";
    new BrowserWindow({ url: "about:blank" });
    setTimeout(() => Bun.write(${JSON.stringify(started)}, ""));`;
  await expect(launch({ ...withMain(main), runtime: "headless", browser })).rejects.toThrow(
    "as the headless runtime's browser",
  );
});

test("an app that opens no window says so, with its output", async ({ launch }) => {
  const app = await launch(withMain('import "electrobun/bun"; console.log("Only a daemon");'));
  await expect(app.firstWindow({ timeout: 300 })).rejects.toThrow(/has opened no window[\s\S]*Only a daemon/);
});

test("the library works without the fixtures, and disposing closes the app", async () => {
  const app = await electrobun.launch({ app: LAB, runtime: "headless" });
  await expect(await app.firstWindow()).toHaveTitle("Lab page");
  await app[Symbol.asyncDispose]();
  expect(app.process().exitCode).toBe(0);
});
