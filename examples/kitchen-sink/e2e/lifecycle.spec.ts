import type { Page } from "@playwright/test";
import type { App } from "electrobun-driver";
import { automate, expect } from "electrobun-driver/test";
import { press } from "../support/person.ts";

const signal = (name: NodeJS.Signals) => async (app: App) =>
  process.kill(await app.evaluate(() => process.pid), name);

const waysToQuit: Record<string, (app: App, page: Page) => Promise<unknown>> = {
  "Utils.quit()": (_, page) => press(page, "Utils.quit()"),
  "process.exit(0)": (_, page) => press(page, "process.exit(0)"),
  "the system's Quit": (app) => app.quit(),
  SIGINT: signal("SIGINT"),
  SIGTERM: signal("SIGTERM"),
};

for (const [title, quit] of Object.entries(waysToQuit)) {
  const platformCaveats = title.startsWith("SIG") ? "not supported on Windows" : [];
  automate("Quit/Shutdown playground", { title, platformCaveats, quits: true }, async ({ app, page }) => {
    // The window is gone two seconds after the line appears, so the page reports each line as it gets it.
    const shown: string[] = [];
    page.on("console", (message) => shown.push(message.text()));
    await page.locator("#eventLog").evaluate((log) => {
      new MutationObserver(() => console.log(log.textContent)).observe(log, { childList: true });
    });

    const asked = Date.now();
    await quit(app, page);
    expect(await app.exited()).toEqual({ code: 0, signal: null });
    expect(Date.now() - asked, "the app waits for the handler's two seconds").toBeGreaterThanOrEqual(2000);
    expect(app.output().filter((line) => line.includes("before-quit handler running"))).toHaveLength(1);
    expect(shown.join("\n"), "the event log shows the handler").toContain("beforeQuit handler fired!");
  });
}

automate("Webview process cleanup on window close", { platformCaveats: "requires CEF renderer" }, async ({ app, page, person }) => {
  const devTools = await page.context().browser()?.newBrowserCDPSession();
  async function renderers() {
    const { processInfo } = await devTools!.send("SystemInfo.getProcessInfo");
    return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  }
  console.log(await renderers());
  await expect.poll(person.log, {timeout: 60000}).toContain("Spawned bunny 10/10");
  console.log(await renderers(), app.windows().length);
  await person.waitForEnd();
  await expect(app).toHaveWindowCount(0);
  await expect.poll(renderers, "no renderer process remains").toEqual([]);
});
