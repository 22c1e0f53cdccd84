/** What the agent serves in the place of the core of 2.0.7. tests/hooks/since-2.spec.ts has the same through a real SDK. */
import { expect } from "electrobun-driver/test";
import { scratch } from "../support/apps.ts";
import { appWithCore } from "./small-sdk.ts";
import { launching as test } from "./support.ts";

test("the core's updater checks and downloads from what a test serves, and installs nothing", async ({ launch }) => {
  const folder = appWithCore(["updaterConfigure", "updaterRequest", "updaterGetState", "updaterGetEvents"]);
  const run = (app, actions: string[]) =>
    app.evaluate(async ({ core, json }, actions) => {
      core.updaterConfigure("{}");
      for (const action of actions) json(core.updaterRequest(JSON.stringify({ action })));
      const isBusy = () => json(core.updaterGetState()).operations.some(({ state }) => state === "running");
      while (isBusy()) await Bun.sleep(5);
      const statuses = json(core.updaterGetEvents(0, 256)).entries.map(({ status }) => status);
      return { statuses: statuses.join(" "), ...json(core.updaterGetState()).updateInfo };
    }, actions);

  expect(await run(await launch({ app: folder }), ["check"])).toMatchObject({ statuses: "checking no-update" });
  const app = await launch({ app: folder, update: { version: "2.0.0" } });
  expect(await run(app, ["check", "download", "requestApply"])).toMatchObject({
    statuses: "checking update-available download-starting downloading download-complete",
    version: "2.0.0",
    updateReady: true,
  });
  expect(await app.updater.applied()).toBe("2.0.0");
  const failing = await launch({ app: folder, update: { version: "2.0.0", fail: "download" } });
  expect(await run(failing, ["download"])).toMatchObject({
    updateReady: false,
    error: expect.stringMatching(/^Failed to download update: HTTP 500/),
  });
});

test("the installation's id and the person's choice last, and Insights are recorded", async ({ launch }) => {
  const symbols = ["installationConfigure", "getInstallationId", "insightsConfigure", "insightsSetEnabled"];
  const folder = appWithCore([...symbols, "insightsTrack", "insightsIdentify"]);
  const use = async (storagePath: string, optsIn: boolean) => {
    const app = await launch({ app: folder });
    const id = await app.evaluate(
      ({ core, text }, [storagePath, optsIn]) => {
        core.installationConfigure(JSON.stringify({ storagePath }));
        core.insightsConfigure(JSON.stringify({ storagePath, channel: "stable", enabled: false }));
        core.insightsTrack("opened", "{}");
        if (optsIn) core.insightsSetEnabled(true);
        core.insightsIdentify("ada");
        core.insightsTrack("saved", '{"pages":3}');
        return text(core.getInstallationId());
      },
      [storagePath, optsIn],
    );
    return { id, calls: await app.shellCalls() };
  };
  const home = scratch();
  const [first, second, other] = [await use(home, true), await use(home, false), await use(scratch(), false)];
  expect(first).toEqual({
    id: expect.stringMatching(/^[a-f\d]{32}$/),
    calls: [{ kind: "insights", target: "saved", properties: { pages: 3 }, userId: "ada" }],
  });
  expect([second.id, second.calls.map(({ target }) => target)]).toEqual([first.id, ["opened", "saved"]]);
  expect([other.id === first.id, other.calls]).toEqual([false, []]);
});

test("appdata:// serves the app's data to a webview that may have it, and nothing outside", async ({ launch }) => {
  const app = await launch({ app: appWithCore(["createWindow", "createWebview", "setNextWebviewAllowedProtocols"]) });
  const open = async (title: string, ...allowed: boolean[]) => {
    await app.evaluate(
      ({ core, callback }, [title, allowed]) => {
        const callbacks = (length: number) => Array.from({ length }, () => callback());
        const id = core.createWindow(0, 0, 99, 99, 0, "", false, title, false, true, false, 0, 0, ...callbacks(7));
        if (allowed.length > 0) core.setNextWebviewAllowedProtocols(...allowed);
        const place = [0, 0, 99, 99, true, "persist:default"];
        core.createWebview(id, 0, "cef", "data:text/html,", ...place, ...callbacks(5), "1", "", "", true, false, false);
      },
      [title, allowed],
    );
    const page = await app.window({ title });
    return (url: string) =>
      page.evaluate(
        (url) =>
          fetch(url).then(
            (reply) => reply.text(),
            () => "refused",
          ),
        url,
      );
  };
  await app.evaluate(() => {
    const [fs, { env, platform }] = [process.getBuiltinModule("fs"), process];
    const root = { darwin: `${env.HOME}/Library/Application Support`, win32: env.LOCALAPPDATA }[platform];
    const data = `${root ?? env.XDG_DATA_HOME}/dev.electrobun-driver.sample/dev`;
    fs.mkdirSync(`${data}/notes`, { recursive: true });
    fs.writeFileSync(`${data}/notes/a b.txt`, "note");
    fs.writeFileSync(`${data}/../secret.txt`, "secret");
    fs.symlinkSync(`${data}/..`, `${data}/out`, "junction");
  });
  const [note, view] = ["appdata://notes/a b.txt", "views://main/index.html"];
  const dataOnly = await open("Data", false, true);
  const outside = ["appdata://out/secret.txt", "appdata://notes/..%2F..%2Fsecret.txt"];
  expect(await Promise.all([note, view, ...outside].map(dataOnly))).toEqual(["note", ...Array(3).fill("refused")]);
  expect(await Promise.all([note, view].map(await open("Usual")))).toEqual(["refused", "<h1>Hello</h1>"]);
  expect(app.notes()).toContainEqual(expect.stringMatching(/Webview 2 may not load appdata:.*allowedProtocols/));
});

test("an app on the ui engine is told to run on native, and not to get Dawn", async ({ launch }) => {
  const main = `import { dlopen } from "bun:ffi";
globalThis.createUi = () => dlopen("libElectrobunUI.so", { ebui_create: { returns: "u32" } }).symbols.ebui_create();`;
  const app = await launch({ app: appWithCore(["createWGPUView"], { "src/bun/index.ts": main }) });
  const message = /cannot serve electrobun\/main\/ui, .* Run this app with runtime: "native"\.$/;
  await expect(app.evaluate(({ core }) => core.createWGPUView(1, 0, 0, 9, 9))).rejects.toThrow(message);
  await expect(app.evaluate("createUi()")).rejects.toThrow(message);
  expect(app.takeErrors()).not.toEqual([]);
});
