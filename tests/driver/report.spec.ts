import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";

const SPEC = `import { expect, test } from "electrobun-driver/test";
test("unanswered dialog", async ({ app, page }) => {
  await app.evaluate(({ Utils }) => Utils.showMessageBox({ message: "Sure?" }));
});
test("open dialog", async ({ app }) => {
  const opened = app.waitForEvent("dialog");
  await app.evaluate(({ Utils }) => void setTimeout(() => Utils.openFileDialog()));
  await opened;
});
test("uncaught error", async ({ app }) => {
  const failed = app.waitForEvent("error");
  await app.evaluate(() => void Promise.reject(new Error("Lost the disk")));
  await failed;
});
test("refusing listener", async ({ app }) => {
  app.once("dialog", (dialog) => dialog.accept("Maybe"));
  await app.evaluate(({ Utils }) => Utils.showMessageBox({ buttons: ["Yes"] }));
});
test("chatty", async ({ app, page }) => {
  await page.evaluate(() => console.error("No such", "customer"));
  await app.evaluate(() => console.log(Array.from({ length: 100 }, (_, row) => "row " + row).join("\\n")));
  await expect(app).toHaveOutput("row 99");
  expect(1).toBe(2);
});
test.describe(() => {
  test.describe.configure({ timeout: 1000 });
  test("slow start", ({ launch }) => launch({ beforeStart: () => new Promise((done) => setTimeout(done, 1100)) }));
});
test("steps", async ({ app, page }) => {
  await app.clipboard.writeText("a");
  await expect(app).toHaveClipboardText("a");
  await app.browserWindow(page).move(10, 10);
  await app.openUrl("sample://a");
});`;

test("the report has each hook as a step, and what went wrong in the app with its evidence", async () => {
  test.slow();
  const cwd = makeApp({ "e2e/app.spec.ts": SPEC });
  const [env, steps] = [{ PLAYWRIGHT_JSON_OUTPUT_FILE: "report.json" }, "--reporter=json"];
  const { code, output } = await cli(["test", steps, "--workers=1", "--trace=retain-on-failure"], { cwd, env });
  expect(code, output).toBe(1);
  const { specs, suites } = JSON.parse(readFileSync(join(cwd, "report.json"), "utf8")).suites[0];
  const [unanswered, open, uncaught, refusing, chatty, passing] = specs.map(({ tests }) => ({
    ...tests[0],
    ...tests[0].results[0],
  }));

  expect(unanswered.error.message).toContain('Nothing answered the message box "Sure?"');
  expect(unanswered.attachments.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["window 1", "native events", "trace"]),
  );
  expect(open.error.message).toContain("closed while the file dialog");
  expect(uncaught.error.message).toContain("Uncaught error in the app's main process: Error: Lost the disk");
  expect(uncaught.attachments.map(({ name }) => name)).toContain("app log");
  expect(refusing.error.message).toContain('No button "Maybe"');

  const [message] = chatty.errors.map(({ message }) => message);
  // A native library prints lines of its own as it quits, and they count among the last 25.
  expect(message).toMatch(
    /last lines of the app log:\n {2}\[webview 1 error\] No such customer\n(?= {2}row \d)( {2}\S[^\n]*\n){25}\n.*> +\d+ \|/s,
  );
  expect(message).toContain("  row 99\n");
  const { path } = chatty.attachments.find(({ name }) => name === "app log");
  expect(path).toContain(join(cwd, "test-results"));
  expect(readFileSync(path, "utf8")).toMatch(/No such customer\n.* row 0\n.* row 99\n/s);
  expect(suites[0].specs[0].tests[0].results[0].status, "a launch takes none of the test's time").toBe("passed");

  expect(passing.status).toBe("passed");
  expect(passing.steps.map(({ title }) => title)).toEqual([
    "Write text to the clipboard",
    "Move the window to 10, 10",
    "Open the deep link sample://a",
  ]);
  expect(passing.annotations.length).toBe(process.platform === "darwin" ? 0 : 1);
});
