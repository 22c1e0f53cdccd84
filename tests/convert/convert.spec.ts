import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { runSuite } from "../suite/support.ts";
import { cli, makeApp, writeFiles } from "../support/apps.ts";

const PAGE = `<button onclick="ask('quit')">Stop</button>
<button onclick="ask('throw')">Break</button>
<label>Name <input id="who"></label>
<button onclick="result.textContent = 'Hello, ' + who.value; ticket.textContent = 'Ticket ' + Math.random()">Greet</button>
<button onclick="ask('delete')">Delete</button>
<button>Idle</button>
<button onclick="Promise.reject(new Error('Disk full'))">Save</button>
<div oncontextmenu="ask('menu')">Right-click here</div>
<electrobun-webview src="views://main/tag.html" style="display: block; height: 50px"></electrobun-webview>
<p id="result">Nothing yet</p>
<p id="ticket">No ticket</p>
<p id="clock"></p>
<script>
  clock.textContent = new Date().toLocaleDateString("en-US");
  const ask = (what) => __electrobunSendToHost(what);
</script>`;

const TAG = `<button onclick="heard.textContent = 'Waved'">Wave</button> <span id="heard"></span>`;

const SUITE = `import Electrobun, { BrowserWindow, ContextMenu, Utils } from "electrobun/bun";
import { appendFileSync } from "node:fs";
const played = (name, run) => ({ name, category: "Main", interactive: true, run });
export const allTests = [
  played("Greeting", async ({ log, showInstructions }) => {
    await showInstructions(["Press Greet.\\nprocess.exit(1)"]);
    const window = new BrowserWindow({ title: "Greeting", url: "views://main/index.html" });
    Electrobun.events.on("context-menu-clicked", () => Utils.clipboardWriteText("Copied"));
    window.webview.on("host-message", async ({ data: { detail } }) => {
      if (detail === "quit") Utils.quit();
      if (detail === "throw") setTimeout(() => { throw new Error("Out of paper"); });
      if (detail === "menu") ContextMenu.showContextMenu([{ label: "Copy it", action: "copy" }]);
      if (detail !== "delete") return;
      const { response } = await Utils.showMessageBox({ message: "Sure?", buttons: ["No", "Yes"], cancelId: 0 });
      log("Answered " + response);
    });
    await new Promise((resolve) => window.on("close", resolve));
  }),
  played("Notice", async () => Utils.showNotification({ title: "Saved at " + new Date().toLocaleTimeString("en-US") })),
  played("Splash", async ({ log }) => {
    appendFileSync(process.env.SPLASH_RUNS, ".");
    const window = new BrowserWindow({ html: "<h1>Welcome</h1>", url: null });
    await new Promise((resolve) => window.webview.on("dom-ready", () => setTimeout(resolve, 2500)));
    window.close();
    log("Gone");
  }),
  played("Broken", async () => { throw new Error("No GPU here"); }),
  played("Elsewhere", async ({ log }) => log("Skipping on this system")),
  played("Lacking", async ({ log }) => log("The library is not available")),
  played("Scripted", async () => {}),
  { name: "Automated", category: "Main", run() {} },
];`;

const MINE = {
  "e2e/notice.spec.ts": "// Not a script yet.",
  "e2e/mine.spec.ts": `import { automate } from "electrobun-driver/test";\nautomate("scripted", () => {});`,
};

test.describe.configure({ mode: "serial", timeout: 180_000 });

let cwd: string;
let run: { code: number; output: string };
const read = (file: string) => readFileSync(join(cwd, file), "utf8");

test.beforeAll(async () => {
  test.setTimeout(300_000);
  cwd = makeApp({ "src/main/index.html": PAGE, "src/main/tag.html": TAG, "src/tests/index.ts": SUITE, ...MINE });
  run = await cli(["convert"], { cwd, env: { SPLASH_RUNS: join(cwd, "splash.log") } });
});

test("the drafts pass twice, and say that they need a review", () => {
  expect(run.output).toContain("Drafted 3 of 6 tests, and 3 passed twice in a row.");
  expect(read("e2e/greeting.spec.ts")).toContain("Review it against the instructions");
});

test("a draft works the controls by role and name, and asserts on what changed", () => {
  const draft = read("e2e/greeting.spec.ts");
  expect(draft).toContain(`
  await page.getByRole("textbox", { name: "Name" }).fill("Sample text");
  await page.getByRole("button", { name: "Greet" }).click();
  await expect(page.locator("#result")).toHaveText("Hello, Sample text");`);
  expect(draft).toContain('// Left out. Nothing changed.\n  //   page.getByRole("button", { name: "Idle" })');
});

test("a draft answers dialogs and context menus, and checks the native side and the test's log", () => {
  const draft = read("e2e/greeting.spec.ts");
  expect(draft).toContain('message: "Sure?", buttons: ["No", "Yes"] });\n  await dialog2.accept("Yes");');
  expect(draft).toContain('await expect.poll(person.log).toContainEqual("Answered 1");');
  expect(draft).toContain('await menu.click("Copy it");\n  await expect(app).toHaveClipboardText("Copied");');
});

test("a draft works the controls inside a webview tag", () => {
  expect(read("e2e/greeting.spec.ts")).toContain('const tag = await app.webview(page.locator("electrobun-webview"));');
  expect(read("e2e/greeting.spec.ts")).toContain(`
  await tag.getByRole("button", { name: "Wave" }).click();
  await expect(tag.locator("#heard")).toHaveText("Waved");`);
});

test("what differs between runs, or will tomorrow, is a wildcard and is masked", () => {
  const draft = read("e2e/greeting.spec.ts");
  expect(draft).toContain("toContainText(/Ticket [\\d.-]+/)");
  expect(draft).toContain('toMatchBaseline("greeting", { mask: [page.locator("#ticket"), page.locator("#clock")] })');
  expect(read("e2e/notice-2.spec.ts")).toContain("toHaveNotification(/^Saved at /)");
});

test("a control that quits comes last, whatever it is called", () => {
  const draft = read("e2e/greeting.spec.ts");
  expect(draft).toContain("quits: true }");
  expect(draft).toMatch(/toMatchBaseline.*name: "Stop".*app\.exited\(\)/s);
});

test("a control that makes the app throw is left out, and reported", () => {
  expect(run.output).toMatch(/without page.getByRole\("button", { name: "Break" }\).*Out of paper/);
  expect(read("e2e/greeting.spec.ts")).not.toMatch(/await .*"Break"/);
});

test("a control that leaves an uncaught error in its page is left out too, and the draft fails on any fault", () => {
  expect(run.output).toMatch(/without page.getByRole\("button", { name: "Save" }\).*Disk full/);
  expect(run.output).toContain("which may be a bug: greeting.");
  expect(read("e2e/greeting.spec.ts")).not.toMatch(/await .*"Save"/);
  expect(read("e2e/greeting.spec.ts")).toContain('launch: { failOn: "all" }');
});

test("a draft gives each of a dialog's answers, and tries a button with its field empty", () => {
  const draft = read("e2e/greeting.spec.ts");
  expect(draft).toMatch(/accept\("No"\).*"Answered 0".*accept\("Yes"\)/s);
  expect(draft).toMatch(/\.clear\(\);\n.*"Greet".*\n.*toHaveText\("Hello,"\)/);
});

test("a window that closes by itself is watched, and not blamed on one gesture after another", () => {
  expect(read("e2e/splash.spec.ts")).toMatch(/waitForEnd.*"Gone"/s);
  expect(read("splash.log").length, "two runs to find that out, two to draft and two to try").toBeLessThanOrEqual(6);
});

test("the instructions are comments, to their last line", () => {
  expect(read("e2e/greeting.spec.ts")).toContain("// - Press Greet.\n// process.exit(1)\n");
});

test("a test that fails or skips gets no draft, and a failure is the exit status", () => {
  expect(run.output).toContain("no draft  broken: No GPU here");
  expect(run.output).toContain("skipped   elsewhere: It logs: Skipping on this system");
  expect(run.output).toContain("skipped   lacking: It logs: The library is not available");
  expect(run.code).toBe(1);
});

test("no file is overwritten, and a test that has a script gets no second", () => {
  for (const [file, text] of Object.entries(MINE)) expect(read(file)).toBe(text);
  expect(readdirSync(join(cwd, "e2e"))).toEqual([
    "greeting.spec.ts",
    "mine.spec.ts",
    "notice-2.spec.ts",
    "notice.spec.ts",
    "splash.spec.ts",
  ]);
});

test("a draft fails once the app is broken", async () => {
  writeFiles(cwd, { "src/tests/index.ts": SUITE.replace('"Saved at "', '"Lost at "') });
  writeFiles(cwd, { "playwright.config.ts": 'export default { testDir: "e2e", expect: { timeout: 500 } };' });
  const { of } = await runSuite(cwd, ["--id", "notice"]);
  expect(of("notice")).toMatchObject({ status: "failed", error: expect.stringContaining("Lost at") });
});

test("a test that is not interactive is refused", async () => {
  const { code, output } = await cli(["convert", "automated"], { cwd });
  expect([code, output]).toEqual([2, expect.stringContaining('"automated" is not interactive')]);
  expect(existsSync(join(cwd, "e2e", "automated.spec.ts"))).toBe(false);
});
