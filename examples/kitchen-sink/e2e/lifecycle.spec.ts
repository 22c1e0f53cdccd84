import type { CDPSession, Page } from "@playwright/test";
import type { App } from "electrobun-driver";
import { automate, expect, test } from "electrobun-driver/test";
import { type Bug, closingTransparentWindows, despite } from "../support/bugs.ts";
import { isV2, strictly } from "../support/kitchen.ts";
import { browserOf, closeWith, expectWindow, newestEntry, openAnotherWindow, press } from "../support/person.ts";

test.use(strictly);

const signal = (name: NodeJS.Signals) => async (app: App) => process.kill(await app.evaluate(() => process.pid), name);

const waysToQuit: Record<string, (app: App, page: Page) => Promise<unknown>> = {
  "Utils.quit()": (_, page) => press(page, "Utils.quit()"),
  "process.exit(0)": (_, page) => press(page, "process.exit(0)"),
  "the system's Quit": (app) => app.quit(),
  SIGINT: signal("SIGINT"),
  SIGTERM: signal("SIGTERM"),
};

for (const [title, quit] of Object.entries(waysToQuit)) {
  const bySignal = title.startsWith("SIG");
  const platformCaveats = bySignal ? "not supported on Windows" : [];
  automate("Quit/Shutdown playground", { title, platformCaveats, quits: !isV2 }, async ({ app, page }) => {
    await expectWindow(app, page, "Quit/Shutdown Test Playground", { x: 200, y: 50, width: 600, height: 700 });
    // The window is gone two seconds after the line appears, so the page reports each line as it gets it.
    const shown: string[] = [];
    page.on("console", (message) => shown.push(message.text()));
    await page.locator("#eventLog").evaluate((log) => {
      new MutationObserver(() => console.log(log.textContent)).observe(log, { childList: true });
    });

    const asked = Date.now();
    await quit(app, page);
    const bug: Bug = { what: `${title} does not run before-quit.`, versions: bySignal ? ["1.18.1"] : [], on: "cef" };
    const handlerRuns = () => expect(app).toHaveOutput(/before-quit handler running/, { timeout: 5000 });
    if (await despite(app, bug, /toHaveOutput/, handlerRuns)) {
      // SIGTERM ends the app at once, and SIGINT leaves it running with no webviews.
      if (title === "SIGINT") await app.quit();
      await app.exited();
      const ended = title === "SIGTERM" ? [expect.stringMatching(/^The app's main process exited with code 0/)] : [];
      return expect(app.takeErrors().map(({ message }) => message)).toEqual(ended);
    }
    // The handler of 2.x keeps the app running.
    if (isV2) await expect(newestEntry(page)).toContainText("Quit cancelled");
    else expect(await app.exited()).toEqual({ code: 0, signal: null });
    const runs = app.output().filter((line) => line.includes("before-quit handler running"));
    expect(runs, "the handler runs once").toHaveLength(1);
    expect(Date.now() - asked, "the app waits for the handler's two seconds").toBeGreaterThanOrEqual(2000);
    expect(shown.join("\n"), "the event log shows the handler").toContain("beforeQuit handler fired!");
    if (isV2) await closeWith(page.locator("#doneBtn"));
  });
}

let browser: CDPSession;
let renderersBefore: number[];

async function renderers(): Promise<number[]> {
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
}

automate(
  "Webview process cleanup on window close",
  {
    platformCaveats: "requires CEF renderer",
    // A person has the test runner's window open, and so a browser with processes of its own.
    async before({ app }) {
      browser = await browserOf(await openAnotherWindow(app));
      renderersBefore = await renderers();
    },
  },
  async ({ app, person }) => {
    const added = async () => (await renderers()).filter((id) => !renderersBefore.includes(id)).length;
    // CEF keeps one empty renderer ready for the next page.
    const spare = app.runtime === "native" ? 1 : 0;
    await expect.poll(added, "the windows have renderer processes").toBeGreaterThan(spare);

    await closingTransparentWindows(app, async () => {
      await person.waitForEnd();
      expect(await person.log()).toContain("Closed all 10 windows.");
      await expect(app).toHaveWindowCount(1);
      await expect.poll(added, "no renderer process of theirs remains").toBeLessThanOrEqual(spare);
    });
  },
);
