import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { makeApp, writeFiles } from "../support/apps.ts";
import { copyOfPlaygrounds, STARTED, test } from "./support.ts";

/** The tests name its lines. */
const FILE_DIALOG = `import { automate, expect } from "electrobun-driver/test";

automate("file-dialog", async ({ app, page }) => {
  const result = page.locator("#result");

  app.once("dialog", (dialog) => dialog.choose(["/data/report.csv"]));
  await page.getByRole("button", { name: "Open a file" }).click();
  await expect(result).toHaveText("/data/report.csv");

  app.once("dialog", (dialog) => dialog.choose(["/data/spring.png", "/data/autumn.png"]));
  await page.getByRole("button", { name: "Open several" }).click();
  await expect(result).toHaveText("/data/spring.png /data/autumn.png");


  app.once("dialog", (dialog) => dialog.choose(["/data"]));
  await page.getByRole("button", { name: "Open a folder" }).click();
  await expect(result).toHaveText("/data");

  app.once("dialog", (dialog) => dialog.dismiss());
  await page.getByRole("button", { name: "Open a file" }).click();
  await expect(result).toHaveText("Nothing chosen");
});
`;

test("steps through the file-dialog playground, whose dialog is answered by hand", async ({ debug, page }) => {
  const tool = await debug(["file-dialog"], copyOfPlaygrounds({ "e2e/file-dialog.spec.ts": FILE_DIALOG }));
  const picture = tool.screen().locator("img");
  await expect(tool.next).toContainText('7await page.getByRole("button", { name: "Open a file" }).click();');

  await test.step("the next step's target is outlined", async () => {
    const button = await tool.boxOf("#openDialogBtn");
    const [outline, window] = [await page.getByLabel("The step's target").boundingBox(), await picture.boundingBox()];
    const scale = window.width / 760;
    expect(Math.abs(outline.x - window.x - button.x * scale)).toBeLessThan(2);
    expect(Math.abs(outline.y - window.y - button.y * scale)).toBeLessThan(2);
    expect(Math.abs(outline.width - button.width * scale)).toBeLessThan(2);
  });

  await test.step("the picker gives a locator, and does not click", async () => {
    await tool.press("Pick locator");
    await tool.click("#openFolderBtn");
    await expect(page.getByRole("log")).toContainText('getByRole("button", { name: "Open a folder" })');
    await expect(page.getByRole("dialog")).toBeHidden();
  });

  const first = await picture.getAttribute("src");
  await test.step("the main process waits in the dialog until it is answered", async () => {
    await page.keyboard.press("F10");
    await expect(tool.next).toContainText("Choose /data/report.csv in the dialog");
    expect(await tool.evaluate("main", "1 + 1")).toContain("The main process is stopped in the file dialog");
    await page.getByLabel("Paths").fill("/data/report.csv");
    await tool.press("Choose");
    await expect(tool.steps.nth(1)).toContainText("by hand");
    await expect(tool.next).toContainText("toHaveText");
    await page.keyboard.press("s");
    await expect(tool.next).toContainText("Open several");
  });

  await test.step("a dialog that the person opens leaves the script's listener alone", async () => {
    await tool.click("#openFolderBtn");
    await page.getByLabel("Paths").fill("/by/hand");
    await page.keyboard.press("Enter");
    await expect.poll(() => tool.evaluate("1", "result.textContent")).toBe("'/by/hand'");
  });

  await test.step("a past step shows the picture from then", async () => {
    await expect(picture).not.toHaveAttribute("src", first);
    await tool.steps.first().getByRole("button").first().click();
    await expect(picture).toHaveAttribute("src", first);
    await tool.press("Back to live");
    await expect(picture).not.toHaveAttribute("src", first);
  });

  await test.step("one timeline has RPC, native events and both consoles", async () => {
    await tool.evaluate("main", "console.log('from main')");
    await tool.evaluate("1", "console.warn('from the page')");
    const timeline = page.getByRole("region", { name: "Timeline" });
    for (const text of ["request pickFile", "Opened the file dialog", "from main", "warning: from the page"]) {
      await expect(timeline).toContainText(text);
    }
  });

  await tool.press("Run to line 17");
  await expect(tool.next).toContainText('17await expect(result).toHaveText("/data");');
  await tool.press("Continue");
  await expect(tool.status).toHaveText("Passed");

  await tool.press("Restart and run to step 4");
  await expect(tool.next).toContainText("Open several", STARTED);
  expect(await tool.evaluate("1", "result.textContent")).toBe("'/data/report.csv'");
});

test("stops on a playground's failure with its window still open", async ({ debug, page }) => {
  const script = FILE_DIALOG.replace('toHaveText("/data/report.csv")', 'toHaveText("<b>other</b>", { timeout: 300 })');
  const tool = await debug(["file-dialog"], copyOfPlaygrounds({ "e2e/file-dialog.spec.ts": script }));
  await page.keyboard.press("F8");

  await expect(tool.status).toHaveText("Stopped on a failure");
  await expect(tool.failure).toContainText('Expected: "<b>other</b>"');
  await expect(tool.failure).toContainText("e2e/file-dialog.spec.ts:8");
  await expect(tool.steps.filter({ has: page.getByLabel("Failed") })).toContainText("toHaveText");
  expect(await tool.evaluate("1", "document.title")).toBe("'File dialog'");
  expect(await tool.evaluate("main", "electrobun.BrowserView.getAll().length")).toBe("1");

  await tool.press("Continue");
  await expect(tool.status).toHaveText("Failed");
});

test("a failed baseline fits a small screen, and passes once it is approved", async ({ debug, page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const app = makeApp({
    [`snapshots/${process.platform}-${process.env.ELECTROBUN_BUNDLE ? "cef" : "chromium"}/main.png`]: PNG.sync.write(
      new PNG({ width: 400, height: 300 }),
    ),
    "e2e/look.spec.ts": `import { expect, test } from "electrobun-driver/test";
      test("looks right", ({ page }) => expect(page).toMatchBaseline("main", { timeout: 1000 }));`,
  });
  const tool = await debug(["looks right"], app);
  await tool.press("Continue");

  const shown = page.getByRole("region", { name: "Baseline" });
  for (const name of ["Expected", "Actual"]) {
    await expect(shown.getByRole("img", { name })).toHaveJSProperty("width", 400, STARTED);
    await expect(shown.getByRole("img", { name })).toBeInViewport({ ratio: 1 });
  }
  await expect(tool.failure).toContainText("pixels differ");
  await expect(tool.failure.locator("pre")).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("3");
  await expect(shown.getByRole("img", { name: "Difference" })).toHaveJSProperty("naturalWidth", 400);
  await page.keyboard.press("[");
  await expect(tool.screen(), "a past step goes before the baseline").toBeVisible();
  await page.keyboard.press("Escape");
  await expect(shown).toBeVisible();
  await expect(tool.failure).toContainText("If that is intended, approve it here.");
  await page.keyboard.press("b");
  await expect(tool.screen()).toBeInViewport({ ratio: 0.99 });
  await tool.press("Failed baseline");
  await tool.press("Approve");
  await tool.press("Run again");
  await expect(tool.status).toHaveText("Starting");
  await page.keyboard.press("c");
  await expect(tool.status, "a key pressed during the start counts").toHaveText("Passed", STARTED);
});

test("follows a test through edits, keeps quick keys, and says what a stuck step waits for", async ({
  debug,
  page,
}) => {
  const spec = (above: string, title = "second") => ({
    "e2e/a.spec.ts": `import { test } from "electrobun-driver/test";${above}
      test("first", () => {});
      test("${title}", async ({ page }) => {
        for (const key of "abc") await page.keyboard.press(key);
        test.setTimeout(6000);
        await page.getByRole("button", { name: "Gone" }).click();
      });`,
  });
  const app = makeApp(spec(""));
  const tool = await debug(["e2e/a.spec.ts:3"], app);
  // As with Caps Lock on.
  await page.keyboard.type("SSS");
  await expect(tool.next).toContainText("Gone");

  writeFiles(app, spec("\n// One more line."));
  await tool.press("Restart and run to step 3");
  await expect(tool.next).toContainText('Press "c"', STARTED);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("second (e2e/a.spec.ts:4)");

  await tool.press("Continue");
  const waits = 'Waiting for getByRole("button", { name: "Gone" }). No element matches it.';
  await expect(tool.steps.last()).toContainText(waits);
  await expect(tool.failure).toContainText(`${waits}\n\nat e2e/a.spec.ts:7`);

  writeFiles(app, spec("", "renamed"));
  await tool.press("Restart");
  await expect(tool.failure).toContainText("The test is gone, or has another title: second", STARTED);
  await expect(tool.status).toHaveText("Failed");
  await expect(page.getByLabel("Test", { exact: true }).getByRole("option")).toHaveText([/first/, /renamed/, /Choose/]);
});

test("faults and failed RPCs stand out in the timeline", async ({ debug, page }) => {
  const app = makeApp({
    "src/bun/index.ts": `import { BrowserView, BrowserWindow } from "electrobun/bun";
      const requests = { good: () => 1, bad() { throw new Error("refused"); } };
      new BrowserWindow({ url: "views://main/index.html", rpc: BrowserView.defineRPC({ handlers: { requests } }) });`,
    "src/main/index.html": '<script src="index.js"></script>',
    "src/main/index.ts": `import { Electroview } from "electrobun/view";
      const { rpc } = new Electroview({ rpc: Electroview.defineRPC({ handlers: {} }) });
      rpc.request.good().then(() => rpc.request.bad()).catch(() => { throw new Error("uncaught"); });`,
  });
  await debug([], app);
  const rows = page.getByRole("region", { name: "Timeline" }).getByRole("listitem");
  const marked = [/rpc.*failure bad.*refused/, /page-error.*uncaught/];
  await expect(rows.and(page.locator(".warning"))).toHaveText(marked);
  await expect(rows.filter({ hasText: "response good" })).toBeVisible();
  await page.getByRole("button", { name: "2 problems" }).click();
  await expect(rows).toHaveText(marked);
});
