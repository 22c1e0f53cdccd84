import type { Page } from "@playwright/test";
import type { App } from "electrobun-driver";
import { automate, expect } from "electrobun-driver/test";
import { upstreamBug } from "../support/person.ts";

/** The prompts are the native library's own, and the driver reads them on Linux. */
const platformCaveats = ["requires native runtime", "Linux only"];

/** Presses a button of the page, and answers the prompt that follows. Returns what the prompt said. */
async function request(app: App, page: Page, button: string, answer: "Allow" | "Block"): Promise<string> {
  const [prompt] = await Promise.all([
    app.waitForEvent("dialog").then((dialog) => dialog.accept(answer).then(() => dialog)),
    page.getByRole("button", { name: button }).click(),
  ]);
  return prompt.message;
}

for (const name of ["Permission prompt - CEF", "Permission prompt - native (WKWebView/WebView2/WebKitGTK)"]) {
  const caveats = name.endsWith("CEF") ? [...platformCaveats, "requires CEF renderer"] : platformCaveats;
  automate(name, { platformCaveats: caveats }, async ({ app, page }) => {
    const log = page.locator("#log");
    const location = await request(app, page, "Geolocation", "Block");
    await expect(log).toHaveText(/^\s*→ denied/);
    upstreamBug("the prompt of WebKitGTK does not name the permission.", app.info.picturesAs === "webkitgtk");
    expect(location).toContain("your location");

    expect(await request(app, page, "Notifications", "Allow")).toContain("show notifications");
    await expect(log).toHaveText(/^\s*→ result: granted/);

    expect(await request(app, page, "MIDI sysex", "Block")).toContain("MIDI system-exclusive");
    await expect(log).toHaveText(/^\s*→ denied/);
  });
}

automate(
  "Permission prompt - CEF",
  { title: "one answer grants one permission", platformCaveats: [...platformCaveats, "requires CEF renderer"] },
  async ({ app, page }) => {
    const log = page.locator("#log");
    expect(await request(app, page, "Idle detection", "Allow")).toContain("Idle detection");
    await expect(log).toHaveText(/^\s*→ result: granted/);

    const prompts: string[] = [];
    app.on("dialog", (dialog) => {
      prompts.push(dialog.message);
      return dialog.accept("Block");
    });
    await page.getByRole("button", { name: "Window management" }).click();
    await expect(log).toHaveText(/^\s*→ [^\n]*\nRequesting window management/);

    upstreamBug("the answer for idle detection is remembered for every other permission that has no prompt of its own.");
    expect(prompts).toEqual([expect.stringContaining("Window management")]);
  },
);
