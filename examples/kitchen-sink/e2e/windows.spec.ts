import { automate, expect } from "electrobun-driver/test";
import { closeWith, colorAt, expectNotToDrag, expectToDrag, pointIn } from "../support/person.ts";

automate("Window move and resize events", async ({ app, page }) => {
  const window = app.browserWindow(page);
  await page.waitForLoadState();

  await window.move(320, 260);
  await expect(page.locator("#position")).toHaveText("320, 260");
  await window.resize(480, 520);
  await expect(page.locator("#size")).toHaveText("480 x 520");

  await expect(page.locator(".status-text")).toHaveText(["Move: Detected!", "Resize: Detected!"]);
  await expect(page.locator("#done-message")).toBeVisible();
  await closeWith(page.locator("#closeBtn"));
});

automate("Window blur and focus events", async ({ app, page }) => {
  const window = app.browserWindow(page);
  const statuses = page.locator(".status-text");
  await page.waitForLoadState();
  await expect(page).toHaveWindowState({ focused: true });
  await expect(statuses.filter({ hasText: "Detected" })).toHaveCount(0);

  // A real second window, so that on the native runtime the window manager moves the focus.
  await app.evaluate(({ BrowserWindow }) => {
    const frame = { x: 700, y: 200, width: 300, height: 200 };
    new BrowserWindow({ title: "Another window", url: "views://test-harness/index.html", frame });
  });
  await app.browserWindow(await app.window({ title: "Another window" })).focus();
  await expect(statuses).toHaveText(["Blur: Detected!", /^Focus: Focus/]);

  await window.focus();
  await expect(statuses).toHaveText(["Blur: Detected!", "Focus: Detected!"]);
  await expect(page.locator("#done-message")).toBeVisible();
  await closeWith(page.locator("#closeBtn"));
});

automate("Draggable region playground", async ({ app, page }) => {
  await expectToDrag(app, page.locator(".drag-zone"));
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
  expect(await opacityAt({ x: 1, y: 1 }), "the window's corner is see-through").toBeLessThan(0.1);
  expect(await opacityAt(card), "the card is not").toBeGreaterThan(0.9);

  for (const handle of [".floating-card h2", ".notification-card .avatar", ".info-panel h3"])
    await expectToDrag(app, page.locator(handle));
  await closeWith(page.locator("#closeBtn"));
});
