import { once } from "node:events";
import { TimeoutError } from "electrobun-driver";
import { errors } from "playwright-core";
import { makeApp, scratch } from "../support/apps.ts";
import { BRIEF, expect, test } from "../support/lab.ts";

test("a crash in before-quit is an error", async ({ app }) => {
  await app.evaluate(({ events }) => void events.on("before-quit", () => process.kill(process.pid, "SIGKILL")));
  await app.close();
  expect(String(app.takeErrors())).toContain("it crashed as it was closed");
});

test("a wait for the exit that has run out is Playwright's TimeoutError, and excuses no later failure", async ({
  app,
}) => {
  await expect(app.waitForEvent("close", BRIEF)).rejects.toThrow(errors.TimeoutError);
  await expect(app.exited(BRIEF)).rejects.toThrow(TimeoutError);
  const closed = new Promise((resolve) => app.once("close", resolve));
  await app.evaluate(() => void setTimeout(() => process.exit(3)));
  await closed;
  expect(String(app.takeErrors())).toContain("exited with code 3");
});

test("an app that quits as it starts is no launch, whatever else runs", async ({ app: _, launch }) => {
  const app = makeApp({ "src/bun/index.ts": `import "electrobun/bun"; process.exit(0);` });
  await expect(launch({ app, userDataDir: scratch("home") })).rejects.toThrow("exited with code 0");
});

test("page storage is kept when the app quits by itself", async ({ launch }) => {
  const options = { runtime: "headless", bundle: undefined, userDataDir: scratch("home") };
  const first = await launch(options);
  await (await first.firstWindow()).evaluate(() => localStorage.setItem("theme", "dark"));
  const exited = once(first.process(), "exit");
  await first.evaluate(({ Utils }) => void setTimeout(() => Utils.quit()));
  await exited;
  const page = await (await launch(options)).firstWindow();
  expect(await page.evaluate(() => localStorage.getItem("theme"))).toBe("dark");
});

test("a launch says at once why a webview could not be made", async ({ launch }) => {
  const beforeStart = (app) => app.context().grantPermissions(["no-such-permission"]);
  const launched = launch({ runtime: "headless", bundle: undefined, timeout: 0, beforeStart });
  await expect(launched).rejects.toThrow("no-such-permission");
});

test("a page that closes itself is no window any more", async ({ app }) => {
  test.skip(app.info.picturesAs === "webkitgtk", "Other runtime: Electrobun leaves a WebKitGTK page open.");
  await app.evaluate(() => lab.open({ title: "Brief" }));
  const page = await app.window({ title: "Brief" });
  await page.evaluate(() => void setTimeout(() => window.close()));
  await expect(app).toHaveWindowCount(1);
});
