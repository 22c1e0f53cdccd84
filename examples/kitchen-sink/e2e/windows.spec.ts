import { automate, expect, test } from "electrobun-driver/test";
import { type Bug, closingTransparentWindows, despite } from "../support/bugs.ts";
import { isV2, strictly } from "../support/kitchen.ts";
import {
  closeWith,
  colorAt,
  expectNotToDrag,
  expectToDrag,
  expectWindow,
  openAnotherWindow,
  pointIn,
  readStylesLikeWebKit,
} from "../support/person.ts";

test.use(strictly);

const FRAMELESS = { titleBar: "hidden" } as const;
const versions = ["1.18.1", "2.0.1"];
const EARLY_EVENTS: Bug = { what: "move and resize come before the page can hear.", versions, on: "webkitgtk" };
const EARLY_BLUR: Bug = { what: "a window gets blur when its own webview takes the focus.", versions, on: "cef" };
const IN_CORNER: Bug = { what: "a transparent window opens at 0, 0.", versions: ["1.18.1"], on: "cef" };

automate("Window move and resize events", async ({ app, page }) => {
  const window = app.browserWindow(page);
  await expectWindow(app, page, "Move & Resize Test", { x: 200, y: 200, width: 350, height: 400 });
  await page.waitForLoadState();

  await window.move(320, 260);
  await expect(page.locator("#position")).toHaveText("320, 260");
  await window.resize(480, 520);
  await expect(page.locator("#size")).toHaveText("480 x 520");
  await expect.poll(() => page.evaluate(() => [innerWidth, innerHeight]), "the page follows").toEqual([480, 520]);

  await despite(app, EARLY_EVENTS, /toHaveText/, async () => {
    await expect(page.locator(".status-text")).toHaveText(["Move: Detected!", "Resize: Detected!"], { timeout: 5000 });
    await expect(page.locator("#done-message")).toBeVisible();
  });
  await closeWith(page.locator("#closeBtn"));
});

automate("Window blur and focus events", async ({ app, page, person }) => {
  await expectWindow(app, page, "Blur & Focus Test", { x: 200, y: 200, width: 350, height: 400 });
  await page.waitForLoadState();
  const log = await person.log();
  await despite(app, EARLY_BLUR, /Blur event detected/, () => expect(log).not.toContain("Blur event detected"));

  const statuses = page.locator(".status-text");
  const window = app.browserWindow(page);
  // The page is told only of the first blur, which that bug brings early. This waits for the one that we cause.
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
});

automate("Draggable region playground", async ({ app, page }) => {
  const frame = { x: 200, y: 100, width: 500, height: isV2 ? 600 : 450 };
  await expectWindow(app, page, "Draggable Region Test", frame, FRAMELESS);
  await expectToDrag(app, page.locator(".drag-zone").first());
  if (isV2) {
    await readStylesLikeWebKit(page);
    await expectToDrag(app, page.locator(".stylesheet-drag-zone"), { x: 15, y: 15 });
    const button = page.getByRole("button", { name: "No-drag button" });
    await button.evaluate((node) => node.addEventListener("click", () => node.setAttribute("data-clicked", "")));
    await expectNotToDrag(app, button);
    await expect(button, "the button takes the click").toHaveAttribute("data-clicked");
  }
  await expectToDrag(app, page.locator(".no-drag p"));

  const input = page.getByRole("textbox");
  await expectNotToDrag(app, input);
  await input.pressSequentially("typed");
  await expect(input).toHaveValue("typed");
  // Letting go of the button is its click.
  await expectNotToDrag(app, page.locator("#doneBtn"));
  await expect.poll(() => page.isClosed(), "Done closes the window").toBe(true);
});

automate("Custom titlebar with window controls", async ({ app, page }) => {
  await expectWindow(app, page, "Custom Titlebar", { x: 150, y: 50, width: 500, height: 700 }, FRAMELESS);
  await expectToDrag(app, page.locator(".titlebar .title"));
  await expectNotToDrag(app, page.locator(".info-card h3").first());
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
  await expectWindow(app, page, "Transparent Window", { width: 450, height: 500 }, FRAMELESS);
  const isPlaced = () => expect(page).toHaveWindowFrame({ x: 200, y: 100 }, { timeout: 3000 });
  await despite(app, IN_CORNER, /frame is \{"x":0,"y":0/, isPlaced);
  const opacityAt = async (point: { x: number; y: number }) =>
    Number.parseInt((await colorAt(app, page, point)).slice(7) || "ff", 16) / 255;
  const card = await pointIn(page.locator(".floating-card"), { x: 10, y: 40 });
  await expect.poll(() => opacityAt(card), "the card is drawn").toBeGreaterThan(0.9);
  expect(await opacityAt({ x: 1, y: 1 }), "the window's corner is see-through").toBeLessThan(0.1);

  for (const handle of [".floating-card h2", ".notification-card .avatar", ".info-panel h3"])
    await expectToDrag(app, page.locator(handle));
  await expectNotToDrag(app, page.locator(".notification-card h4"));
  if (isV2) {
    await readStylesLikeWebKit(page);
    await expectToDrag(app, page.locator(".transparent-drag-overlay"), { x: 8, y: 8 });
  }
  await closingTransparentWindows(app, () => closeWith(page.locator("#closeBtn")));
});
