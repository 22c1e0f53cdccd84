// macOS and Windows, on the layouts that Electrobun's build makes there.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { Context } from "../../dist/driver/core/context.js";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { privateHome } from "../../dist/driver/host/home.js";
import { FirstLoads } from "../../dist/driver/pages/chromium/first-load.js";
import { devToolsPath } from "../../dist/driver/pages/chromium/index.js";
import { contextsOf } from "../../dist/driver/pages/context/index.js";
import { readBundle } from "../../dist/driver/runtimes/native/bundle.js";
import { Connections } from "../../dist/driver/runtimes/native/connect.js";
import { renameHelper } from "../../dist/driver/runtimes/native/helper.js";
import { Launcher } from "../../dist/driver/runtimes/native/launcher.js";
import { planLaunch } from "../../dist/driver/runtimes/native/plan.js";
import { addAgent, stageBundle } from "../../dist/driver/runtimes/native/stage.js";
import { sharesScreen } from "../../dist/src/runner/workers.js";
import { makeApp, ROOT, scratch, writeFiles } from "../support/apps.ts";
import { contentsOf, layOut, test, withEnv } from "./support.ts";

const planFor = (layout, options = {}) =>
  planLaunch(readBundle(layOut(layout)), undefined, { connect: "auto", ...options });
const launchIn = (folder: string, info = {}, env = {}) => ({
  folder,
  env,
  options: {},
  cleanup: new Cleanup(),
  context: new Context(info),
});

for (const [os, launcher, runtime, resources] of [
  ["macos", "Contents/MacOS/launcher", "Contents/MacOS/cottontail", "Contents/Resources"],
  ["win", "bin/launcher.exe", "bin/cottontail.exe", "Resources"],
]) {
  test(`a ${os} bundle is found by its folder, the folder above it, or its launcher`, () => {
    const root = layOut({ os, mainProcess: "cottontail" });
    const expected = { root, os, launcher: join(launcher), runtime: join(runtime), generation: 2, hasCef: true };
    for (const path of [root, join(root, ".."), join(root, launcher)]) expect(readBundle(path)).toMatchObject(expected);
  });

  test(`a copy of a ${os} bundle gets the agent and the port, and the bundle stays as it was`, async () => {
    const bundle = readBundle(layOut({ os }));
    const before = contentsOf(bundle.root);
    const launch = launchIn(scratch());
    const root = stageBundle(
      launch,
      bundle,
      undefined,
      planLaunch(bundle, undefined, { connect: "auto" }).settings(4567).build,
    );
    addAgent(launch.folder, bundle, root, { shipped: true });
    await launch.cleanup.run();
    expect(readFileSync(join(root, resources, "main.js"), "utf8")).toContain("boot(");
    expect(readBundle(root).build.chromiumFlags["remote-debugging-port"]).toBe("4567");
    expect(contentsOf(bundle.root)).toEqual(before);
  });
}

test("on Linux a bundle with CEF draws everything with it, whatever its default says", () => {
  expect(planFor({ build: { defaultRenderer: "native" } }).info).toEqual({
    renderers: ["cef"],
    defaultRenderer: "cef",
    picturesAs: "cef",
  });
});

test("on macOS the bridge reaches WKWebView, beside CEF where the build has it", () => {
  expect(planFor({ os: "macos", cef: false })).toMatchObject({
    engines: [],
    bridged: { cef: "wkwebview", native: "wkwebview" },
    info: { picturesAs: "wkwebview", bridged: true },
  });
  const mixed = planFor({ os: "macos", build: { defaultRenderer: "native" } });
  expect([mixed.engines, mixed.bridged, mixed.info.picturesAs]).toEqual([
    ["cef"],
    { native: "wkwebview" },
    "wkwebview",
  ]);
});

test("a macOS app that draws with WKWebView and has no agent is refused, with the ways out", () => {
  const bundle = readBundle(layOut({ os: "macos", cef: false, mainProcess: "zig" }));
  expect(() => planLaunch(bundle, undefined, { connect: "auto" }, false)).toThrow(
    /WKWebView.*needs the agent.*zig.*CEF/,
  );
});

test('connect: "bridge" leaves every debugging endpoint shut', () => {
  const settings = (layout) => planFor(layout, { connect: "bridge" }).settings(4567);
  for (const layout of [{}, { cef: false }, { os: "win" }, { os: "macos" }])
    expect(JSON.stringify(settings(layout))).not.toMatch(/4567|remote-debugging-port=/);
  expect(() => planFor({}, { connect: "bridge", port: 4567 })).toThrow("Leave one of them out");
});

test("on Windows the copy of a 1.x app has no helper that another app would end by its name", () => {
  const root = layOut({ os: "win", files: { "bin/bun Helper.exe": "helper" } });
  renameHelper(readBundle(root), root);
  expect(readFileSync(readBundle(root).build.chromiumFlags["browser-subprocess-path"], "utf8")).toBe("helper");
  expect(Object.keys(contentsOf(root)).join()).not.toContain("bun Helper.exe");
});

test("a Windows app that mixes renderers opens the ports of both, and keeps its output", () => {
  const plan = planFor({ os: "win", build: { defaultRenderer: "native" } }, { deviceScaleFactor: 1.5 });
  expect(plan.info).toEqual({ renderers: ["cef", "native"], defaultRenderer: "native", picturesAs: "webview2" });
  expect(plan.settings(4567).env).toMatchObject({
    ELECTROBUN_CONSOLE: "1",
    ELECTROBUN_CEF_REMOTE_DEBUGGING_PORT: "4567",
    WEBVIEW2_ADDITIONAL_BROWSER_ARGUMENTS: expect.stringMatching(
      /--remote-debugging-port=0 .*--force-device-scale-factor=1\.5/,
    ),
  });
});

test("each WebView2 partition is reached through the port in its folder, and an old port is forgotten", async ({
  running,
}) => {
  const files = { "Resources/app/views/page.html": "<h1>Hi</h1>" };
  const browsers = await Promise.all(
    [1, 2].map((id) => running([{ id, windowId: id, url: "views://page.html" }], files)),
  );
  const env = privateHome(scratch("home"), scratch("tmp"), "win32");
  const portFile = (partition: string) =>
    join("dev.sample", "dev", "WebView2", partition, "EBWebView", "DevToolsActivePort");
  const [first, second] = [portFile(""), portFile("Partitions/work")];
  writeFiles(env.LOCALAPPDATA, { [first]: "old" });

  const launch = launchIn(scratch(), { hasAgent: false }, env);
  new Connections(launch, ["webview2"], 0).watch(browsers[0].child);
  expect(existsSync(join(env.LOCALAPPDATA, first))).toBe(false);
  for (const [index, file] of [first, second].entries()) {
    const { port } = browsers[index];
    writeFiles(env.LOCALAPPDATA, { [file]: `${port}\n${await devToolsPath(port)}` });
  }
  const found = () => launch.context.scene.shown().map(({ id, shown }) => `${id} ${shown.renderer}`);
  await expect.poll(() => found().sort()).toEqual(["1 webview2", "2 webview2"]);
  await launch.cleanup.run();
});

test("a WebView2 view that has init scripts is made empty, and loads once its page is set up", async ({ running }) => {
  const { port } = await running([{ id: 1, windowId: 1, url: "about:blank" }]);
  const launch = launchIn(scratch(), { picturesAs: "webview2" });
  const [{ channel }, contexts] = [launch.context, contextsOf(launch.context)];
  const sent = [];
  let held = null;
  channel.on = ({ webviewHeld }) => (held ??= webviewHeld);
  channel.send = (...call) => sent.push(call);
  Object.defineProperty(contexts, "wantsFirstDocument", { value: true });
  const loads = new FirstLoads(launch, ["webview2"]);
  expect(await contexts.standInUrl()).toBe("");
  held(1);
  expect(sent).toEqual([]);
  const options = { port, path: await devToolsPath(port), artifactsDir: scratch(), onPage() {} };
  const browser = await loads.connectChromium("webview2", options);
  await expect.poll(() => sent).toEqual([["releaseWebview", 1]]);
  await browser.close();
});

test("native apps get one worker where they share a screen", async () => {
  const user = (runtime) => ({ config: { use: { electrobun: { runtime } } }, folder: makeApp() });
  await withEnv({ ELECTROBUN_RUNTIME: undefined, ELECTROBUN_BUNDLE: undefined }, async () => {
    expect(await sharesScreen(user("native"), "darwin")).toBe(true);
    expect(await sharesScreen(user("native"), "linux")).toBe(false);
    expect(await sharesScreen(user("auto"), "win32")).toBe(false);
  });
});

test("a folder that stays locked is given up within seconds, however deep it is", () => {
  const script = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    fs.rmSync = (path, { maxRetries }) => { throw new Error(maxRetries ? "multiplied" : "EBUSY"); };
    syncBuiltinESMExports();
    (await import("./dist/driver/host/kill.js")).removeTree("locked");`;
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, timeout: 60_000 });
  expect(String(stderr)).toContain("Error: EBUSY");
});

test("on Windows, ending the launcher ends its whole tree", async () => {
  test.skip(process.platform === "win32", "Other system: it stands in for Windows on the other systems.");
  const tools = scratch("tools");
  writeFileSync(join(tools, "taskkill"), '#!/bin/sh\necho "$@" > "$0.args"\nkill -9 "$2"', { mode: 0o755 });
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "win32" });
  try {
    const launcher = new Launcher(process.execPath, ["-e", "setTimeout(() => {}, 30_000)"]);
    await withEnv({ PATH: tools }, async () => launcher.process.kill("SIGTERM"));
    await launcher.exited;
    expect(readFileSync(join(tools, "taskkill.args"), "utf8")).toBe(`/pid ${launcher.process.pid} /t /f\n`);
  } finally {
    Object.defineProperty(process, "platform", { value: platform });
  }
});
