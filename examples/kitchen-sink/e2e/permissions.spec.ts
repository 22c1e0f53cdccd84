import type { Page } from "@playwright/test";
import type { App } from "electrobun-driver";
import { automate, expect, test } from "electrobun-driver/test";
import { type Bug, despite } from "../support/bugs.ts";
import { hasCefTests, strictly } from "../support/kitchen.ts";
import { expectWindow } from "../support/person.ts";
import { siteFlags } from "../support/sites.ts";

test.use(strictly);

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

const UNNAMED: Bug = { what: "the prompt does not name location.", versions: ["1.18.1", "2.0.1"], on: "webkitgtk" };
const NO_PROMPT: Bug = { what: "notifications are denied with no prompt.", versions: ["1.18.1"], on: "cef" };

/** Chromium's own stand-in for a camera. */
const launch = { chromiumFlags: { ...siteFlags(), "use-fake-device-for-media-stream": true } };

for (const [name, needs] of [
  ["Permission prompt - CEF", ["requires CEF renderer"]],
  // A Linux build that has CEF draws this window with CEF too.
  ["Permission prompt - native (WKWebView/WebView2/WebKitGTK)", []],
] as const) {
  if (needs.length > 0 && !hasCefTests) continue;
  automate(name, { launch, platformCaveats: [...platformCaveats, ...needs] }, async ({ app, page }) => {
    const title = `Permission Prompt Test (${name.split(" - ")[1]})`;
    await expectWindow(app, page, title, { x: 200, y: 100, width: 500, height: 760 });
    const log = page.locator("#log");
    const idle = page.getByRole("button", { name: "Idle detection" });
    await expect(idle).toBeEnabled({ enabled: await page.evaluate(() => "IdleDetector" in window) });
    const location = await request(app, page, "Geolocation", "Block");
    await expect(log).toHaveText(/^\s*→ denied/);
    await despite(app, UNNAMED, /additional permissions/, () => expect(location).toContain("your location"));
    // The fake camera and MIDI are Chromium's.
    if (app.info.picturesAs === "webkitgtk") return;

    expect(await request(app, page, "Camera", "Allow")).toContain("your camera");
    await expect(log).toHaveText(/^\s*→ granted/);

    expect(await request(app, page, "MIDI sysex", "Block")).toContain("MIDI system-exclusive");
    await expect(log).toHaveText(/^\s*→ denied/);
  });
}

if (hasCefTests)
  automate(
    "Permission prompt - CEF",
    { title: "notifications", platformCaveats: [...platformCaveats, "requires CEF renderer"] },
    async ({ app, page }) => {
      const prompts: string[] = [];
      app.on("dialog", (dialog) => {
        prompts.push(dialog.message);
        return dialog.accept("Allow");
      });
      await page.getByRole("button", { name: "Notifications" }).click();
      await expect(page.locator("#log")).toContainText("→ result:");

      const asked = () => expect(prompts).toEqual([expect.stringContaining("show notifications")]);
      if (await despite(app, NO_PROMPT, /\+ Array \[\]/, asked)) return;
      await expect(page.locator("#log")).toContainText("→ result: granted");
    },
  );
