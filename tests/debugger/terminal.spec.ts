import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";
import { SAMPLE } from "./sample.ts";

function debug(body: string, commands: string[], files = {}, target = "e2e/a.spec.ts") {
  const spec = `import { expect, test } from "electrobun-driver/test";\ntest("a", async ({ app, page }) => {\n${body}\n});`;
  const cwd = makeApp({ ...SAMPLE, "e2e/a.spec.ts": spec, ...files });
  return cli(["debug", target, "--terminal"], { cwd, input: commands.join("\n") });
}

test("piped commands step through actions, hooks and assertions, and evaluate between them", async () => {
  const { code, output } = await debug(
    `await page.getByLabel("Name").fill("Ada");
    expect(1n).toBe(1n);
    await app.shortcuts.press("Control+K");
    await expect(app).toHaveMenuItem("File > Ask");
    await expect.poll(() => page.locator("#said").textContent()).toBe("key ;");`,
    ["view who.value.length", "step", "view who.value", "main await Promise.resolve(typeof electrobun.Tray)"]
      .concat([
        "view nothing.here",
        "view #9 1",
        "jump",
        "script await page.title() + '\\x1b[2J'",
        "main throw '\\x1b[2J'",
      ])
      .concat(["native", "to 7", "continue"]),
  );
  expect(output).toContain('next    1. Fill "Ada" in "Name"  (e2e/a.spec.ts:3)');
  expect(output).toContain("> view who.value.length\n0\n");
  expect(output).toContain("ok      2. Expect toBe 1n  (e2e/a.spec.ts:4)\nnext    3. Press the shortcut Control+K");
  expect(output).toContain("> view who.value\n'Ada'\n");
  expect(output).toContain("\n'function'\n");
  expect(output).toContain("Error: ReferenceError: nothing is not defined\n>");
  expect(output).toContain("There is no webview 9. The app has: 1 (views://main/index.html)");
  expect(output).toContain('There is no command "jump"');
  expect(output).toContain("Tray Status\n  Busy\nShortcuts\n  Control+K");
  expect(output).toContain('next    5. Expect poll toBe "key ;"  (e2e/a.spec.ts:7)');
  expect(output).not.toContain("\x1b");
  expect(output).toMatch(/ok +5\. .*\nPassed\n$/);
  expect(code).toBe(0);
});

test("no timeout runs during a pause, and no event is missed", async () => {
  const sleep = "main await Bun.sleep(3200)";
  const { code, output } = await debug(
    `test.setTimeout(3000);
    const heard = page.waitForEvent("console", { predicate: (message) => message.text() === "late", timeout: 3000 });
    const asked = app.waitForEvent("dialog", { timeout: 3000 });
    const shown = expect(page.locator("#said")).toHaveText("done", { timeout: 3000 });
    const early = app.waitForEvent("notification", { timeout: 3000 });
    await page.evaluate(() => { console.log("late"); said.textContent = "done"; });
    await app.menu.click("File > Ask");
    await (await asked).accept("Keep");
    await Promise.all([heard, shown, early]);`,
    ["main electrobun.Utils.showNotification({ title: 'Early' })", "to 8", sleep, "continue"],
  );
  expect(output).toMatch(/\nPassed\n$/);
  expect(code).toBe(0);
});

test("an action or a wait that nothing ends still times out, and the app is there to be asked @slow", async () => {
  const { code, output } = await debug(
    `await page.getByText("Gone").click({ timeout: 100 }).catch((error) => console.log(error.message));
    await page.waitForEvent("popup", { timeout: 200 });`,
    ["continue", "view said.id", "timeline"],
  );
  expect(output).toContain('Stopped on a failure\n  TimeoutError: Timeout 200ms exceeded while waiting for "popup"');
  expect(output).toContain("locator.click: Timeout 100ms exceeded");
  expect(output).toContain("> view said.id\n'said'");
  expect(code).toBe(1);
});

test("a soft failure and a dialog that the script does not answer each stop the run, and fail it @slow", async () => {
  const { code, output } = await debug(
    `expect.soft(1).toBe(2);
    await app.menu.click("File > Ask");
    await page.title();`,
    ["continue", "continue", "continue", "continue"],
  );
  expect(output).toMatch(/FAILED +1\. Expect soft toBe 2.*\nStopped on a failure/);
  expect(output).toMatch(/Nothing answered the message box.*\nnext +3\. Title/);
  expect(output).toContain("\nFailed\n");
  expect(code).toBe(1);
});

test("a dialog that is answered by hand before the script comes to it leaves the next one to the script @slow", async () => {
  const { code, output } = await debug(
    `const first = app.waitForEvent("dialog");
    await app.menu.click("File > Ask");
    const second = first.then(() => app.waitForEvent("dialog"));
    await page.title();
    await (await first).accept("Keep");
    await (await second).choose("/a.txt");
    await expect(page.locator("#said")).toHaveText("/a.txt;");`,
    ["to 6", "accept Delete", "continue"],
  );
  expect(output).toMatch(/by hand +\d\. Press "Keep"/);
  expect(output).toMatch(/\nPassed\n$/);
  expect(code).toBe(0);
});

test("continue stops at page.pause(), and Playwright's own expect makes steps too @slow", async () => {
  const { output } = await debug(
    `await page.title();
    await page.pause();
    await (await import("@playwright/test")).expect(page.locator("#said")).toBeAttached();`,
    ["continue", "step"],
  );
  expect(output).toMatch(/> continue\nok +1\. Title.*\nnext +2\. Pause/);
  expect(output).toMatch(/next +3\. Expect to.be.attached +\(e2e\/a.spec.ts:5\)/);
});

test("an automated test of the suite pauses before its body @slow", async () => {
  const suite = `export const allTests = [{ id: "sum", title: "Sum", run: ({ assert }) => assert(1 + 1 === 3, "Bad sum") }];`;
  const { code, output } = await debug("", ["step", "main 2 + 2"], { "src/tests/index.ts": suite }, "sum");
  expect(output).toMatch(/next +1\. Run the test's body\n> step\n.*\nStopped on a failure\n.*Bad sum/);
  expect(output).toContain("> main 2 + 2\n4");
  expect(code).toBe(1);
});

test("a name that matches nothing is refused with the nearest ones", async () => {
  const { code, output } = await debug("", [], {}, "b");
  expect(output).toContain('"b" is no file, no id and no title of a test. The nearest: a.');
  expect(code).toBe(2);
});

test("a spec that does not load is refused with its error", async () => {
  const { code, output } = await debug("await (;", []);
  expect(output).toMatch(/SyntaxError.*a\.spec\.ts/);
  expect(code).toBe(2);
});
