// The native runtime on fake bundles: the real SDK and agent, over stand-ins for the library and for CEF.
import { chmodSync, mkdirSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { create } from "tar";
import { findBun } from "../../dist/driver/host/bun.js";
import { run } from "../../dist/driver/host/command.js";
import { makeApp, ROOT, scratch } from "../support/apps.ts";
import { contentsOf, fakeBundle, layOut, portOf, tell, test, withEnv } from "./support.ts";

const windows = (...options: object[]) => ({
  "src/bun/index.ts": `import { BrowserWindow } from "electrobun/bun";
for (const options of ${JSON.stringify(options)}) new BrowserWindow({ url: "views://main/index.html", ...options });`,
});
const idOf = (page) => page.evaluate("__electrobunWebviewId");
const calls = (app, symbol: string) => app.output().filter((line) => line.startsWith(`library: ${symbol} `));
const code = (source: string) => ({ "Resources/app/bun/index.js": source });

test("windows that share a URL are told apart by id, whichever page comes first", async ({ launchFake }) => {
  const env = { FAKE_VIEW_1: '{ "late": 400 }' };
  const app = await launchFake({
    app: makeApp(windows({ title: "One" }, { title: "Two" })),
    bundle: await fakeBundle(),
    env,
  });
  expect(await idOf(await app.window({ title: "One" }))).toBe(1);
  expect(await idOf(await app.window({ title: "Two" }))).toBe(2);
});

test("a view that opens later in another partition is found, though CEF calls it no page", async ({ launchFake }) => {
  const app = await launchFake({ app: makeApp(), bundle: await fakeBundle() });
  const id = await app.evaluate(
    ({ BrowserView }) => new BrowserView({ url: "views://main/index.html", windowId: 1, partition: "persist:b" }).id,
  );
  const page = await app.webview({ id });
  await expect(page.getByRole("heading")).toHaveText("Hello");
  expect(process.env.PW_CHROMIUM_ATTACH_TO_OTHER).toBeUndefined();
  await expect(page.context().cookies(), "cookies that are no partition's").rejects.toThrow(
    "Use app.session(partition)",
  );
});

test("a click on a link that the app blocks returns, and the page stays usable", async ({ launchFake }) => {
  const app = await launchFake({
    app: makeApp({ "src/main/index.html": '<a href="/blocked">Go</a>' }),
    bundle: await fakeBundle(),
  });
  const page = await app.firstWindow();
  await page.getByRole("link").click({ timeout: 20_000 });
  await expect(page.getByRole("link")).toHaveText("Go");
});

test("a page in which the preload has not run is still matched to its window", async ({ launchFake }) => {
  const env = { FAKE_VIEW_1: '{ "preload": false, "late": 200 }', FAKE_VIEW_2: '{ "preload": false }' };
  const source = windows(
    { title: "One", url: "views://main/index.html?1" },
    { title: "Two", url: "views://main/index.html?2" },
  );
  const app = await launchFake({ app: makeApp(source), bundle: await fakeBundle(), env });
  expect((await app.window({ title: "One" })).url()).toMatch(/\?1$/);
  expect((await app.window({ title: "Two" })).url()).toMatch(/\?2$/);
});

test("a window with html starts on no public site, and gets its content even if CEF was late", async ({
  launchFake,
}) => {
  const env = { FAKE_VIEW_1: '{ "late": 600 }' };
  const app = await launchFake({
    app: makeApp(windows({ url: null, html: "<h1>Inline</h1>" })),
    bundle: await fakeBundle(),
    env,
  });
  expect(app.windows()[0].url()).toMatch(/internal\/index.html$/);
  expect(calls(app, "initWebview")).toEqual(["library: initWebview 1 1 cef about:blank"]);
  expect(app.notes()).toEqual([expect.stringContaining("loaded it again")]);
});

test("menus reach a script, though the Linux library shows none", async ({ launchFake }) => {
  const app = await launchFake({ app: makeApp(windows()), bundle: await fakeBundle() });
  const opened = app.waitForEvent("contextmenu");
  await app.evaluate(({ ApplicationMenu, ContextMenu }) => {
    ApplicationMenu.setApplicationMenu([{ label: "File", submenu: [{ label: "Save", action: "save" }] }]);
    ContextMenu.showContextMenu([{ label: "Cut it", action: "cut" }]);
  });
  expect(await app.menu.items()).toMatchObject([{ label: "File" }]);
  expect(await (await opened).items()).toMatchObject([{ label: "Cut it" }]);
  expect(calls(app, "showContextMenu")).toEqual([]);
});

test("a crash in the library's last steps does not fail an app that was quitting", async ({ launchFake }) => {
  const app = await launchFake({
    app: makeApp(windows()),
    bundle: await fakeBundle(),
    env: { FAKE_EXIT_SIGNAL: "SIGSEGV" },
  });
  expect(await app.quit()).toBe(true);
  expect(app.output().join("\n")).toContain("terminated by signal");
  expect(await app.exited()).toEqual({ code: 0, signal: null });
  expect(app.errors()).toEqual([]);
});

test("a main process that is killed is reported with its signal, not with the launcher's code", async ({
  launchFake,
}) => {
  const app = await launchFake({ app: await fakeBundle({ files: code("") }) });
  process.kill(await app.evaluate(() => process.pid), "SIGKILL");
  expect(await app.exited()).toEqual({ code: null, signal: "SIGKILL" });
  expect(app.errors()[0].message).toContain("was ended by SIGKILL");
});

test("waits end with the cause when CEF hangs up on an app that runs on", async ({ launchFake }) => {
  const app = await launchFake({ app: makeApp(), bundle: await fakeBundle() });
  const waiting = expect(app.window({ title: "Never", timeout: 0 })).rejects.toThrow(
    "CEF closed its DevTools connection",
  );
  await tell(portOf(app.output()), "hangUp");
  await waiting;
});

test("two 2.x apps get ports of their own, for RPC and for DevTools", async ({ launchFake }) => {
  const source = `import { dlopen, FFIType } from "bun:ffi";
const core = dlopen("libElectrobunCore.so", { configureWebviewRuntime: { args: [FFIType.u32, FFIType.cstring, FFIType.cstring], returns: FFIType.bool } });
core.symbols.configureWebviewRuntime(0, null, null);`;
  const bundle = await fakeBundle({ mainProcess: "bun", files: code(source) });
  const apps = await Promise.all([launchFake({ app: bundle }), launchFake({ app: bundle })]);
  await expect.poll(() => apps.flatMap((app) => calls(app, "configureWebviewRuntime"))).toHaveLength(2);
  const rpcPorts = apps.map((app) => Number(calls(app, "configureWebviewRuntime")[0].split(" ")[2]));
  expect(new Set([0, ...rpcPorts, ...apps.map((app) => portOf(app.output()))]).size).toBe(5);
});

test("a built app gets its arguments and flags, and what it writes does not reach the bundle", async ({
  launchFake,
}) => {
  const files = { ...code("// The app."), "Resources/app/data.db": Buffer.alloc(2 << 20) };
  const bundle = await fakeBundle({ files, build: { chromiumFlags: { own: true, "remote-debugging-port": "9222" } } });
  const before = contentsOf(join(bundle, "Resources"));
  const app = await launchFake({
    app: bundle,
    args: ["--open", "a b"],
    chromiumFlags: { lang: "de" },
    deviceScaleFactor: 2,
  });
  expect(await app.evaluate(() => process.argv.slice(2))).toEqual(["--open", "a b"]);
  const { chromiumFlags } = await app.evaluate(() => Bun.file("../Resources/build.json").json());
  expect(chromiumFlags).toMatchObject({
    own: true,
    lang: "de",
    "force-device-scale-factor": "2",
    "disable-background-networking": true,
  });
  expect(chromiumFlags["remote-debugging-port"]).not.toBe("9222");
  await app.evaluate(() => process.getBuiltinModule("fs").appendFileSync("../Resources/app/data.db", "more"));
  await app.close();
  expect(contentsOf(join(bundle, "Resources"))).toEqual(before);
});

test("a home that is kept comes with a note where CEF will not keep storage in it", async ({ launchFake }) => {
  const app = await launchFake({ app: await fakeBundle({ files: code("") }), userDataDir: scratch("home") });
  expect(app.notes()).toEqual([expect.stringContaining("loses a page's storage")]);
});

test("a built Zig app gets pages and screenshots, and a hook says why it cannot work", async ({ launchFake }) => {
  const env = { FAKE_VIEWS: JSON.stringify([{ id: 1, windowId: 1, url: "views://main/index.html" }]) };
  const app = await launchFake({
    app: await fakeBundle({ mainProcess: "zig", files: { "Resources/app/views/main/index.html": "<h1>Zig</h1>" } }),
    env,
  });
  const page = await app.firstWindow();
  await expect(page.getByRole("heading")).toHaveText("Zig");
  expect((await app.screenshot(page)).toString("latin1", 1, 4)).toBe("PNG");
  await expect(app.menu.items()).rejects.toThrow(/needs the agent.*written in zig/);
});

test("a project with no build runs its own electrobun build, once", async ({ launchFake }) => {
  const built = `build/dev-linux-${process.arch}`;
  const project = makeApp(windows(), { build: { linux: { bundleCEF: true } } });
  const tools = scratch("tools");
  writeFileSync(
    join(tools, "electrobun"),
    `#!/bin/sh\n[ "$1" = build ] && mkdir build ${built} && cp -R "${await fakeBundle()}" ${built}/`,
  );
  chmodSync(join(tools, "electrobun"), 0o755);
  // The project's own packages come first on the path, and the real command would download Electrobun.
  unlinkSync(join(project, "node_modules"));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(join(ROOT, "node_modules/electrobun"), join(project, "node_modules/electrobun"));
  symlinkSync(tools, join(project, "node_modules/.bin"));
  await launchFake({ app: project, runtime: "native" });
  expect((await launchFake({ app: project })).runtime, "auto now finds the build").toBe("native");
});

test("a release is unpacked, and its installer does not run", async ({ launchFake }) => {
  const inner = await fakeBundle({ files: code("globalThis.inner = true;") });
  unlinkSync(join(inner, "bin/bun"));
  writeFileSync(join(inner, "bin/bun"), `#!/bin/sh\nexec "${await findBun("1.3.13")}" "$@"`, { mode: 0o755 });
  const wrapper = scratch("Sample");
  mkdirSync(join(wrapper, "Resources"));
  writeFileSync(join(wrapper, "Resources/metadata.json"), "{}");
  await create({ file: join(wrapper, "app.tar"), cwd: join(inner, "..") }, ["Sample-dev"]);
  const compress = `await Bun.write("Resources/1a2b.tar.zst", Bun.zstdCompressSync(await Bun.file("app.tar").bytes()))`;
  await run("compress", await findBun("1.3.13"), ["-e", compress], { cwd: wrapper });
  const settings = { ELECTROBUN_DRIVER_BUN: await findBun("1.3.13"), ELECTROBUN_DRIVER_CACHE: scratch("cache") };
  const app = await withEnv(settings, () => launchFake({ app: wrapper }));
  expect(await app.evaluate(() => globalThis.inner)).toBe(true);
});

test("a launcher that fails at once is reported with its output", async ({ launchFake }) => {
  const bundle = layOut({ files: { "bin/launcher": "#!/bin/sh\necho no such display >&2\nexit 3" } });
  chmodSync(join(bundle, "bin/launcher"), 0o755);
  await expect(launchFake({ app: bundle })).rejects.toThrow(/exited with code 3[\s\S]*no such display/);
});
