import { existsSync } from "node:fs";
import { expect, test } from "../support/lab.ts";
import { descendants, isRunning, NO_PS } from "../support/processes.ts";

/** A wait that only the fault can end. */
const waitForEver = (page) => page.getByText("Never").click({ timeout: 0 }).catch(String);

/** Closes the app, checks that nothing of it is left and that the next one works, and returns its errors. */
async function aftermath(app, launch) {
  await app.close();
  expect(existsSync(app.info.userDataDir)).toBe(false);
  await expect(await (await launch()).firstWindow()).toHaveTitle("Lab page");
  return String(app.takeErrors());
}

test("a killed main process ends a page's wait with the cause", async ({ app, page, launch }) => {
  test.skip(...NO_PS);
  const waiting = waitForEver(page);
  const others = descendants(app.process().pid);
  process.kill(await app.evaluate(() => process.pid), "SIGKILL");
  expect(await waiting).toMatch(app.runtime === "headless" ? /SIGKILL/ : /closed/);
  await app.exited();
  expect(await aftermath(app, launch)).toMatch(/main process (was ended by SIGKILL|exited with code (9|137))/);
  expect(others.filter(({ pid }) => isRunning(pid))).toEqual([]);
});

test("an uncaught error in the main process is recorded", async ({ app, launch }) => {
  const failed = app.waitForEvent("error");
  await app.evaluate(() => void setTimeout(() => lab.open(null).missing.deeper));
  expect((await failed).message).toContain("Uncaught error in the app's main process: TypeError");
  expect(await aftermath(app, launch)).toContain("TypeError");
});

test("a main process that spins is named in a timeout, and killed at the end", async ({ app, launch }) => {
  const spin = () => {
    for (;;);
  };
  await expect(app.evaluate(spin, undefined, { timeout: 3000 })).rejects.toThrow("It may be in an endless loop");
  expect(await aftermath(app, launch)).toContain("does not respond, so it was killed");
});

test("a crashed renderer ends a wait and is recorded", async ({ app, page, launch }) => {
  test.skip(app.browserView(page).renderer === "webkitgtk", "Other runtime: only Chromium can be told to crash.");
  const waiting = waitForEver(page);
  (await page.context().newCDPSession(page)).send("Page.crash").catch(() => {});
  expect(await waiting).toContain("crashed");
  expect(await aftermath(app, launch)).toContain("The renderer of webview 1 (views://main/index.html) crashed");
});

test("a browser that dies ends the app, and the next launch starts another", async ({ launch }) => {
  test.skip(...NO_PS);
  const options = { runtime: "headless", chromiumFlags: { "doomed-by-test": true } };
  const app = await launch(options);
  const waiting = app.window({ title: "Never", timeout: 0 }).catch(String);
  const browser = descendants(process.pid).find(
    ({ parent, command }) => parent === process.pid && command.includes("--doomed-by-test"),
  );
  process.kill(browser.pid, "SIGKILL");
  expect(await waiting).toContain("The browser was ended by SIGKILL");
  expect(await aftermath(app, () => launch(options))).toContain("The browser was ended by SIGKILL");
  expect(isRunning(app.process().pid)).toBe(false);
});

test("a window that closes during an action ends the action", async ({ app }) => {
  const id = await app.evaluate(() => lab.open({ title: "Brief" }));
  const waiting = waitForEver(await app.window({ title: "Brief" }));
  await app.evaluate(({ BrowserWindow }, id) => BrowserWindow.getById(id).close(), id);
  expect(await waiting).toContain("closed");
});

test("a process that the app started ends with it", async ({ app }) => {
  test.skip(...NO_PS);
  const pid = await app.evaluate(() => Bun.spawn(["sleep", "600"]).pid);
  expect(isRunning(pid)).toBe(true);
  await app.close();
  await expect.poll(() => isRunning(pid)).toBe(false);
});
