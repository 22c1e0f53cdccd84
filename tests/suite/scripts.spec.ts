import { expect, test } from "@playwright/test";
import { lineWith, makeSuite, PRELUDE, type Run, runSuite } from "./support.ts";

const SUITE = `${PRELUDE}
const plain = ["passes", "throws", "no-assertion", "no-await", "soft", "swallows-fail", "retest", "always-retest"];
export const allTests = [
  ...plain.map((id) => defineTest({ ...played, id, instructions: ["Press it"], run: verified })),
  defineTest({ ...played, id: "deaf", async run({ waitForVerify }) { open(); await waitForVerify(); } }),
  defineTest({ ...played, id: "body-fails", async run(context) { await verified(context); context.fail("Too late"); } }),
  defineTest({ ...played, id: "no-window", run({ log }) { log("Not on this system"); } }),
  defineTest({ ...played, id: "late-assert", run({ assert }) {
    globalThis.later = () => { try { assert(false, "After the end"); } catch {} };
  } }),
  ...["two-verdicts", "one-of-two"].map((id) => defineTest({ ...played, id, async run({ waitForVerify, log }) {
    open();
    log((await waitForVerify()).notes);
    log((await waitForVerify()).action);
  } })),
  ...["quits", "exits"].map((id) => defineTest({ ...played, id, run: verified })),
  defineTest({ ...played, id: "dialog-after-start", async run({ waitForReady, waitForVerify, log }) {
    open();
    await waitForReady();
    log("Answer", (await Utils.showMessageBox({ message: "Sure?", buttons: ["No", "Yes"] })).response);
    await waitForVerify();
  } }),
];`;

const SCRIPTS = `
import { automate, expect, test } from "electrobun-driver/test";
const idle = async ({ page }) => { await expect(page.locator("#result")).toHaveText("Idle"); };

automate("passes", async ({ page, person }) => {
  expect(await person.instructions()).toEqual(["Press it"]);
  await page.locator("#press").click();
  await expect(page.locator("#result")).toHaveText("Pressed");
});
automate("retest", async ({ page, person }) => {
  await idle({ page });
  await page.locator("#press").click();
  if (person.attempt === 1) person.retest("Once more");
});
automate("two-verdicts", async ({ page, person }) => {
  await idle({ page });
  await person.pass("First");
  expect(await person.log()).toEqual(["First"]);
});
automate("quits", { quits: true }, async ({ app, page }) => { expect(await app.quit()).toBe(true); });
automate("dialog-after-start", async ({ app, page, person }) => {
  app.once("dialog", (dialog) => dialog.accept("Yes"));
  await expect.poll(person.log).toEqual(["Answer 1"]);
});

test.describe(() => {
  // A failure that is expected costs no new worker. The report still has its status and its errors.
  test.fail();
  automate("throws", async ({ page }) => { throw new Error("The button is blue"); });
  automate("deaf", async ({ page }) => { expect(1).toBe(2); });
  automate("no-assertion", async ({ app, page }) => { await app.browserWindow(page).close(); });
  automate("no-await", async ({ page }) => { expect(page.locator("#absent")).not.toBeVisible().catch(() => {}); });
  automate("soft", async ({ page }) => { expect(1).toBe(1); expect.soft(1).toBe(2); });
  automate("swallows-fail", async ({ person }) => { expect(1).toBe(1); try { person.fail("Wrong"); } catch {} });
  automate("always-retest", async ({ person }) => person.retest("Never right"));
  automate("body-fails", idle);
  automate("no-window", idle);
  automate("one-of-two", idle);
  automate("exits", async ({ app, page }) => { expect(await app.quit()).toBe(true); });
  automate("late-assert", async ({ app, person }) => {
    await person.waitForEnd();
    expect(await app.evaluate(() => globalThis.later())).toBeUndefined();
  });
  automate("two-verdict", idle);
});`;

// One run serves them all, because each costs seconds.
test.describe.configure({ mode: "default" });
let folder: string;
let run: Run;

test.beforeAll(async () => {
  test.setTimeout(test.info().timeout * 3);
  folder = makeSuite(SUITE, { "e2e/scripts.spec.ts": SCRIPTS });
  run = await runSuite(folder, ["--workers=1"]);
});

function expectFailure(id: string, message: string): void {
  expect(run.of(id)).toMatchObject({ status: "failed", error: expect.stringContaining(message) });
}

test("a script reads the instructions, plays the playground and gives pass", () => {
  const line = lineWith(folder, "e2e/scripts.spec.ts", '"passes"');
  expect(run.of("passes")).toMatchObject({ status: "passed", log: "Heard pass ", file: "scripts.spec.ts", line });
});

test("a test with a script is not also reported as needing one", () => {
  expect(run.output).toContain("0 still manual");
});

test("a script that throws gives fail with its error as the notes, after a picture is taken", () => {
  expectFailure("throws", "The button is blue");
  expect(run.of("throws").log).toBe("Heard fail The button is blue");
  expect(run.of("throws").attachments).toContain("window 1");
});

test("a failed script fails a body that never reads its verdict", () => expectFailure("deaf", "Expected: 2"));

test("a script that only closes the window asserts nothing", () => expectFailure("no-assertion", "asserts nothing"));

test("an assertion that is not awaited fails the script", () => expectFailure("no-await", "Is an await missing?"));

test("a failed soft assertion gives fail", () => expect(run.of("soft").log).toMatch(/^Heard fail/));

test("person.fail() counts although the script catches it", () => expectFailure("swallows-fail", "Wrong"));

test("a body that fails after a pass fails the test", () => expectFailure("body-fails", "Too late"));

test("a body that ends with no window fails a script that takes the page", () => {
  expectFailure(
    "no-window",
    "no window on views://main/index.html open.\nThe last line of its log: Not on this system",
  );
});

test("an assertion that fails after the body has ended counts", () => expectFailure("late-assert", "After the end"));

test("retest runs the body and the script again, on a new window", () => {
  expect(run.of("retest")).toMatchObject({ status: "passed", log: "Heard retest Once more\nHeard pass " });
});

test("retest does not go on for ever", () => expectFailure("always-retest", "retest 3 times in a row. Never right"));

test("each verdict that a body asks for needs a part of the script", () => {
  expect(run.of("two-verdicts")).toMatchObject({ status: "passed", log: "First\npass" });
  expectFailure("one-of-two", "one more verdict");
});

test("the app's exit fails a test unless its script says that it quits", () => {
  expect(run.of("quits").status).toBe("passed");
  expectFailure("exits", "{ quits: true }");
});

test("a script's first lines run before Start is given", () => {
  expect(run.of("dialog-after-start").status).toBe("passed");
});

test("a script for an id that does not exist fails with the nearest ids", () => {
  expectFailure("two-verdict", 'no test "two-verdict". The nearest ids: two-verdicts, ');
});
