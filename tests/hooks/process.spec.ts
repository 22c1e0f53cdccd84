import { once } from "node:events";
import { createServer } from "node:net";
import { makeApp, ONE_WINDOW, scratch } from "../support/apps.ts";
import { BRIEF, expect, generationOf, test } from "../support/lab.ts";
import { isRunning, NO_PS } from "../support/processes.ts";

const appOf = (main) => makeApp({ "src/bun/index.ts": main });

test("process.exit with a failure code is an error, whatever the SDK makes of it", async ({ app }) => {
  const failed = app.waitForEvent("error");
  await app.evaluate(() => void setTimeout(() => process.exit(7)));
  await failed;
  expect(String(app.takeErrors())).toContain("The app exited with code 7");
});

test("a test that waits for the exit gets its code, and no error", async ({ app }) => {
  await app.evaluate(() => void setTimeout(() => process.exit(7)));
  expect(await app.exited()).toEqual({ code: 7, signal: null });
});

test("a second copy that hands over and quits can be launched", async ({ launch }) => {
  const options = {
    app: appOf(
      `import { Utils } from "electrobun/bun"; ${ONE_WINDOW.replace("new", "if (process.env.SECOND) Utils.quit(); else new")}`,
    ),
    userDataDir: scratch("home"),
  };
  const first = await launch(options);
  expect(await (await launch({ ...options, env: { SECOND: "1" } })).exited()).toEqual({ code: 0, signal: null });
  await expect((await first.firstWindow()).getByRole("heading")).toHaveText("Hello");
});

test("an app that restarts through its launcher is followed, with its routes and its home", async ({
  app,
  page,
  site,
}) => {
  await app.route("**/rate", (route) => route.fulfill({ body: "routed" }));
  const before = await app.evaluate(() => [process.pid, process.env.HOME]);
  const restarted = app.waitForEvent("restart", { timeout: 40_000 });
  await app.evaluate(({ Utils }) => {
    const launcher = `${process.cwd()}/launcher${process.platform === "win32" ? ".exe" : ""}`;
    Bun.spawn([launcher], { detached: true, env: { ...process.env, AGAIN: "yes" } }).unref();
    setTimeout(() => Utils.quit());
  });
  await restarted;
  const next = await app.firstWindow();
  expect(next).not.toBe(page);
  expect(await next.evaluate(() => rpc.request.add({ a: 1, b: 2 }))).toBe(3);
  const read = async (_, url) => [process.pid, process.env.HOME, process.env.AGAIN, await (await fetch(url)).text()];
  const [pid, ...rest] = await app.evaluate(read, `${site}/rate`);
  expect(pid).not.toBe(before[0]);
  expect(rest).toEqual([before[1], "yes", "routed"]);
  expect(app.output().filter((line) => line === "The lab is open")).toHaveLength(2);
});

test("nothing that the app spawned outlives it, detached or not", async ({ app }) => {
  test.skip(...NO_PS);
  const pids = await app.evaluate(() => [
    Bun.spawn(["sleep", "600"], { detached: true, env: {} }).pid,
    Number(Bun.spawnSync(["sh", "-c", "sleep 600 >/dev/null 2>&1 & echo $!"], { detached: true }).stdout),
  ]);
  expect(pids.filter(isRunning)).toEqual(pids);
  await app.close();
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});

test("the app has a keyring and a runtime folder of its own", async ({ app, launch }) => {
  const entry = { service: "sample", name: "token" };
  await app.evaluate((_, entry) => Bun.secrets.set({ ...entry, value: "secret" }), entry);
  const read = (_, entry) => Bun.secrets.get(entry);
  expect([await app.evaluate(read, entry), await (await launch()).evaluate(read, entry)]).toEqual(["secret", null]);
  if (process.platform === "linux")
    expect(await app.evaluate(() => process.env.XDG_RUNTIME_DIR)).toContain(app.info.userDataDir);
});

test("an app whose fixed port is taken is told to run alone", async ({ launch }) => {
  const taken = createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  const { port } = taken.address();
  const app = appOf(`Bun.serve({ hostname: "127.0.0.1", port: ${port}, fetch() {} }); ${ONE_WINDOW}`);
  await expect(launch({ app }))
    .rejects.toThrow(new RegExp(`needs port ${port}, .*--workers=1`))
    .finally(() => taken.close());
});

test("an app that opens no window has its guard and its last output named", async ({ launch }) => {
  const main = `console.log("Loaded"); ${ONE_WINDOW.replace("new", "if (import.meta.main) new")}`;
  const app = await launch({ app: appOf(main) });
  await expect(app).toHaveOutput("Loaded");
  await expect(app.firstWindow(BRIEF)).rejects.toThrow(/index.ts checks import.meta.main.*Loaded/s);
});

test("a resize resolves when the app answers with a size of its own", async ({ app, page }) => {
  await app.evaluate(() => lab.window.on("resize", ({ data }) => data.width === 520 && lab.window.setSize(600, 450)));
  await app.browserWindow(page).resize(520, 420);
  await expect(page).toHaveWindowFrame({ width: 600, height: 450 });
});

test("a hook waits for a busy app as long as it was told", async ({ app }) => {
  await app.evaluate(({ ApplicationMenu }) => {
    ApplicationMenu.setApplicationMenu([{ label: "File", submenu: [{ label: "Export", action: "export" }] }]);
    ApplicationMenu.on("application-menu-clicked", () => Bun.sleepSync(800));
  });
  app.setDefaultTimeout(200);
  await app.menu.click("File > Export", { timeout: 20_000 });
  await expect(app.menu.click("File > Export")).rejects.toThrow("Waited 200 ms");
});

test("the app reads the screen's pixels", async ({ app, page }) => {
  test.skip(generationOf(app) === 1, "Other version: Electrobun 1.x has no captureRegion.");
  await page.evaluate(() => Object.assign(document.documentElement.style, { background: "rgb(10, 200, 30)" }));
  const { x, y } = await app.browserWindow(page).frame();
  const read = (region) => app.evaluate(({ Screen }, region) => [...(Screen.captureRegion(region) ?? [])], region);
  await expect.poll(() => read({ x: x + 300, y: y + 300, width: 1, height: 1 })).toEqual([10, 200, 30, 255]);
  expect(await read({ x: -5, y: 0, width: 10, height: 10 })).toEqual([]);
});
