import { expect, test } from "electrobun-driver/test";

test("the home window lists the playgrounds and opens each once", async ({ app, page }) => {
  await expect(page.getByRole("button")).toHaveCount(18);
  await expect(page).toHaveWindowTitle("Playgrounds");
  await expect(page).toMatchBaseline("home");

  const button = page.getByRole("button", { name: "Message box" });
  await button.click();
  const playground = await app.window({ title: "Message box" });
  await expect(playground.getByRole("button", { name: "Delete draft" })).toBeVisible();
  await expect(playground).toHaveWindowFrame({ x: 120, y: 80 });

  await app.browserWindow(page).focus();
  await button.click();
  await expect(playground).toHaveWindowState({ focused: true });
  await expect(app).toHaveWindowCount(2);

  await app.browserWindow(playground).close();
  await button.click();
  await expect(app).toHaveWindowCount(2);
});

test("a playground leaves nothing behind when its window closes", async ({ app, page }) => {
  // It opens many windows, each a new process.
  test.slow();
  async function visit(title: string, button: string | undefined, check: () => Promise<void>) {
    await page.getByRole("button", { name: title }).click();
    const playground = await app.window({ title });
    if (button) await playground.getByRole("button", { name: button, exact: true }).click();
    await check();
    await app.browserWindow(playground).close();
    await expect(app).toHaveWindowCount(1);
  }

  await visit("Application menu", undefined, () => expect(app).toHaveMenuItem("File"));
  await expect(app).not.toHaveMenuItem("File");
  await visit("Tray", "Add to tray", () => expect(app).toHaveTray());
  await expect(app).not.toHaveTray();
  await visit("Global shortcuts", "Register", () => expect(app).toHaveShortcut("CommandOrControl+Shift+K"));
  await expect(app).not.toHaveShortcut("CommandOrControl+Shift+K");
  await visit("Windows", "Open note", () => expect(app).toHaveWindowCount(3));
  await visit("Shell and notifications", "Notify", () => expect(app).toHaveNotification("Report ready"));
  await visit("Lifecycle", "Edit the note", () => expect(app).toHaveRpc({ type: "response", method: "edit" }));

  // The closed one's unsaved note does not hold the app up, and nor does a new one's saved note.
  await page.getByRole("button", { name: "Lifecycle" }).click();
  await app.window({ title: "Lifecycle" });
  expect(await app.quit(), "the app quits").toBe(true);
});
