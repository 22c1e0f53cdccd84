import { makeApp, ONE_WINDOW } from "../support/apps.ts";
import { expect, generationOf, onLinuxNative, test } from "../support/lab.ts";

const refuseToQuit = (app) =>
  app.evaluate(({ events }) =>
    events.on("before-quit", (event) => Object.assign(event, { response: { allow: lab.mayQuit === true } })),
  );

test("deep links and reopening reach the app", async ({ app, seen }) => {
  await app.openUrl("lab://notes/é?x=1");
  await app.reopen();
  expect(await seen("open-url")).toEqual([{ url: "lab://notes/é?x=1" }]);
  expect(await seen("reopen")).toHaveLength(1);
  await expect(app.openUrl("notes")).rejects.toThrow("is not a URL");
});

test("an app can cancel a quit, and then allow one", async ({ app }) => {
  await refuseToQuit(app);
  expect(await app.quit()).toBe(false);
  await app.evaluate(() => Object.assign(lab, { mayQuit: true }).mayQuit);
  const closed = app.waitForEvent("close");
  expect(await app.quit()).toBe(true);
  expect(await closed).toEqual({ code: 0, signal: null });
  await expect(app.evaluate(() => 1)).rejects.toThrow("The app exited with code 0");
});

test("a signal asks the app to quit", async ({ app }) => {
  test.skip(
    app.runtime === "native" || process.platform === "win32",
    "Other runtime: this is the headless launcher's own handling.",
  );
  await app.evaluate(({ events }) => events.on("before-quit", () => console.log("Saving")));
  app.process().kill("SIGTERM");
  expect(await app.exited()).toEqual({ code: 0, signal: null });
  expect(app.output()).toContain("Saving");
});

test("close ends an app that refuses to quit", async ({ app }) => {
  await refuseToQuit(app);
  await app.close();
  expect(() => process.kill(app.process().pid, 0)).toThrow("ESRCH");
});

test("an exit ends every wait at once, and has the code that the app's Electrobun gives it", async ({ app }) => {
  const waiting = app.window({ title: "Never", timeout: 0 }).catch(String);
  await app.evaluate(({ Utils }) => void setTimeout(() => Utils.quit(3)));
  // Utils.quit takes a code from 2.x on, and the Linux library's process ends with 0 all the same.
  const code = generationOf(app) === 1 || onLinuxNative(app) ? 0 : 3;
  expect(await app.exited()).toEqual({ code, signal: null });
  expect(await waiting).toContain(`The app exited with code ${code}`);
});

test("the updater checks, downloads and is kept from installing", async ({ app }) => {
  const run = (method) => app.evaluate(async ({ Updater }, method) => void (await Updater[method]()), method);
  await app.updater.serve({ version: "1.0.0" });
  await run("checkForUpdate");
  await app.updater.serve({ version: "2.0.0", fail: "check" });
  await run("checkForUpdate");
  await app.updater.serve({ version: "2.0.0" });
  await run("checkForUpdate");
  expect(await app.updater.statuses()).toEqual([
    "checking",
    "no-update",
    "checking",
    "error",
    "checking",
    "update-available",
  ]);
  await run("downloadUpdate");
  await expect(app).toHaveUpdateStatus("downloading");
  expect((await app.updater.statuses()).at(-1)).toBe("update-ready");
  await run("applyUpdate");
  expect(await app.updater.applied()).toBe("2.0.0");
  expect(await app.evaluate(({ Updater }) => Updater.localInfo.version())).toBe("1.0.0");
});

test("an app that checks as it starts finds the update of the launch options", async ({ launch }) => {
  const main = `import { Updater } from "electrobun/bun"; console.log("Found", (await Updater.checkForUpdate()).version); ${ONE_WINDOW}`;
  const app = await launch({ app: makeApp({ "src/bun/index.ts": main }), update: { version: "3.1.0" } });
  await expect(app).toHaveOutput("Found 3.1.0");
});
