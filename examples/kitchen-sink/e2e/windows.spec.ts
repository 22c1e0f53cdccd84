import type { Page } from "@playwright/test";
import type { App } from "electrobun-driver";
import { automate, expect } from "electrobun-driver/test";
import { isV2 } from "../support/kitchen.ts";
import {
  closeWith,
  colorAt,
  expectNotToDrag,
  expectToDrag,
  mayCrashWhenTransparentWindowCloses,
  onLinuxCef,
  openAnotherWindow,
  pointIn,
  upstreamBug,
} from "../support/person.ts";

automate("Window move and resize events", async ({ app, page }) => {
  const window = app.browserWindow(page);
  await page.waitForLoadState();

  await window.move(320, 260);
  await expect(page.locator("#position")).toHaveText("320, 260");
  await window.resize(480, 520);
  await expect(page.locator("#size")).toHaveText("480 x 520");

  upstreamBug("both events come as the window opens, before its page can hear.", app.info.picturesAs === "webkitgtk");
  await expect(page.locator(".status-text")).toHaveText(["Move: Detected!", "Resize: Detected!"]);
  await expect(page.locator("#done-message")).toBeVisible();
  await closeWith(page.locator("#closeBtn"));
});

async function blurAndFocus(app: App, page: Page): Promise<void> {
  const statuses = page.locator(".status-text");
  const window = app.browserWindow(page);
  // The page is told only of the first blur, which the bug below brings early. This waits for the one that we cause.
  const blurred = app.evaluate(
    ({ BrowserWindow }, id) => new Promise<void>((resolve) => BrowserWindow.getById(id).on("blur", () => resolve())),
    window.id,
    { timeout: 30_000 },
  );
  // A real second window, so that on the native runtime the window manager moves the focus.
  await Promise.all([blurred, openAnotherWindow(app)]);
  await expect(statuses.last()).not.toContainText("Detected");

  await window.focus();
  await expect(statuses.last()).toHaveText("Focus: Detected!");
  await expect(statuses.first()).toHaveText("Blur: Detected!");
  await expect(page.locator("#done-message")).toBeVisible();
  await closeWith(page.locator("#closeBtn"));
}

automate("Window blur and focus events", async ({ app, page }) => {
  await page.waitForLoadState();
  await blurAndFocus(app, page);
});

automate(
  "Window blur and focus events",
  { title: "no blur before the focus leaves" },
  async ({ app, page, person }) => {
    await expect(page.locator("#blur-status")).toBeVisible();
    const log = await person.log();

    upstreamBug("a window gets a blur event when its own webview takes the focus.", onLinuxCef(app));
    expect(log).not.toContain("Blur event detected");
    await blurAndFocus(app, page);
  },
);

automate("Draggable region playground", async ({ app, page }) => {
  await expectToDrag(app, page.locator(".drag-zone").first());
  if (isV2) {
    // In a narrower window the box's button is at its centre, where it is held.
    await app.browserWindow(page).resize(900, 600);
    await expectToDrag(app, page.locator(".stylesheet-drag-zone"));
    await expectNotToDrag(app, page.getByRole("button", { name: "No-drag button" }));
  }
  await expectToDrag(app, page.locator(".no-drag p"));

  const input = page.getByRole("textbox");
  await expectNotToDrag(app, input);
  await input.pressSequentially("typed");
  await expect(input).toHaveValue("typed");
  await closeWith(page.locator("#doneBtn"));
});

automate("Custom titlebar with window controls", async ({ app, page }) => {
  await expectToDrag(app, page.locator(".titlebar .title"));
  const frame = await app.browserWindow(page).frame();

  await page.getByTitle("Maximize").click();
  await expect(page).toHaveWindowState({ maximized: true });
  await page.getByTitle("Maximize").click();
  await expect(page).toHaveWindowState({ maximized: false });
  await expect(page).toHaveWindowFrame(frame);

  await page.getByTitle("Minimize").click();
  await expect(page).toHaveWindowState({ minimized: true });
  await app.browserWindow(page).restore();

  await page.getByRole("textbox").pressSequentially("typed");
  await expect(page.getByRole("textbox")).toHaveValue("typed");
  await closeWith(page.getByTitle("Close"));
});

automate("Transparent/borderless window for floating UI", async ({ app, page }) => {
  const opacityAt = async (point: { x: number; y: number }) =>
    Number.parseInt((await colorAt(app, page, point)).slice(7) || "ff", 16) / 255;
  const card = await pointIn(page.locator(".floating-card"), { x: 10, y: 40 });
  await expect.poll(() => opacityAt(card), "the card is drawn").toBeGreaterThan(0.9);
  expect(await opacityAt({ x: 1, y: 1 }), "the window's corner is see-through").toBeLessThan(0.1);

  for (const handle of [".floating-card h2", ".notification-card .avatar", ".info-panel h3"])
    await expectToDrag(app, page.locator(handle));
  mayCrashWhenTransparentWindowCloses(app);
  await closeWith(page.locator("#closeBtn"));
});
