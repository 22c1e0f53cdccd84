// What the driver does on Windows itself. No test needs a browser or a native build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { electrobun } from "electrobun-driver";
import { findBun } from "../../dist/driver/host/bun.js";
import { run } from "../../dist/driver/host/command.js";
import { isAlive } from "../../dist/driver/host/kill.js";
import { NO_PAGES } from "../../dist/driver/runtimes/headless/no-pages.js";
import { makeApp, scratch, userEnv, writeFiles } from "../support/apps.ts";

test.skip(process.platform !== "win32", "Other system: these need Windows.");

const dist = (file: string) => JSON.stringify(new URL(`../../dist/${file}`, import.meta.url).href);
const MAIN = `import { ApplicationMenu, Utils } from "electrobun/bun";
ApplicationMenu.setApplicationMenu([{ label: "File", submenu: [{ label: "Ask", action: "ask" }] }]);
ApplicationMenu.on("application-menu-clicked", async () => {
  const { response } = await Utils.showMessageBox({ message: "Sure?", buttons: ["No", "Yes"] });
  Utils.clipboardWriteText("Answer " + response);
});
setInterval(() => {}, 1000);`;

const project = () => makeApp({ "src/bun/index.ts": MAIN }, {}, scratch("my app é"));
const launch = (options = {}) =>
  electrobun.launch({ app: project(), runtime: "headless", [NO_PAGES]: true, ...options });

test("an app in a folder with spaces is staged, answers on a named pipe, and leaves nothing behind", async () => {
  const app = await launch();
  app.once("dialog", (dialog) => dialog.accept("Yes"));
  await app.menu.click("File > Ask");
  await expect.poll(() => app.clipboard.readText()).toBe("Answer 1");
  const [pid, bin] = await app.evaluate(() => [process.pid, process.cwd()]);
  await app.close();
  expect([isAlive(pid), existsSync(bin), existsSync(dirname(app.info.userDataDir))]).toEqual([false, false, false]);
});

test("an update is unpacked with no zig-zstd.exe", async () => {
  await using app = await launch({ userDataDir: scratch("my home") });
  await app.updater.serve({ version: "2.0.0" });
  await app.evaluate(({ Updater }) => Updater.checkForUpdate().then(() => Updater.downloadUpdate()));
  expect((await app.updater.statuses()).at(-1)).toBe("update-ready");
});

test("an app and its folder go with a driver that is killed", async () => {
  const script = `const { electrobun } = await import(${dist("driver/index.js")});
  const { NO_PAGES } = await import(${dist("driver/runtimes/headless/no-pages.js")});
  const app = await electrobun.launch({ app: process.argv[1], runtime: "headless", [NO_PAGES]: true });
  console.log(JSON.stringify(await app.evaluate(() => [process.pid, process.cwd()])));`;
  const driver = spawn(process.execPath, ["--input-type=module", "-e", script, project()], { env: userEnv() });
  const [pid, bin] = JSON.parse(String(await once(driver.stdout, "data")));
  driver.kill();
  await expect.poll(() => [isAlive(pid), existsSync(bin)]).toEqual([false, false]);
});

test("a run that is interrupted still writes its reports", async () => {
  const app = project();
  writeFiles(app, {
    "e2e/long.spec.ts": `import { test } from "@playwright/test";
    test("long", () => new Promise(() => console.log("BEGUN")));`,
  });
  const script = `const { runTests } = await import(${dist("src/runner/run.js")});
  const onOutput = (text) => text.includes("BEGUN") && process.emit("SIGINT");
  await runTests(["--reporter=list,json"], { onOutput, env: { PLAYWRIGHT_JSON_OUTPUT_NAME: "report.json" } });`;
  await run("The run", process.execPath, ["--input-type=module", "-e", script], { cwd: app, env: userEnv() });
  expect(readFileSync(join(app, "report.json"), "utf8")).toContain('"status": "interrupted"');
});

test("the bridge takes a picture of a window's content", async () => {
  const script = `import { pictureOfHwnd } from ${dist("driver/agent/bridge/windows.js")};
  const { CreateWindowExA, UpdateWindow } = require("bun:ffi").dlopen("user32.dll", {
    CreateWindowExA: { args: ["u32", "ptr", "ptr", "u32", "i32", "i32", "i32", "i32", "ptr", "ptr", "ptr", "ptr"], returns: "ptr" },
    UpdateWindow: { args: ["ptr"] },
  }).symbols;
  // WS_POPUP, WS_VISIBLE and SS_WHITERECT
  const hwnd = CreateWindowExA(0, Buffer.from("STATIC\\0"), null, 0x90000006, 0, 0, 30, 20, null, null, null, null);
  UpdateWindow(hwnd);
  console.log(JSON.stringify(pictureOfHwnd(hwnd)));`;
  const folder = scratch();
  writeFiles(folder, { "shot.js": script });
  const { width, height, bgrx } = JSON.parse(await run("Bun", await findBun("1.3.13"), [join(folder, "shot.js")]));
  const colours = inflateRawSync(Buffer.from(bgrx, "base64")).filter((_, index) => index % 4 !== 3);
  expect([width, height, colours.length, new Set(colours)]).toEqual([30, 20, 1800, new Set([255])]);
});
