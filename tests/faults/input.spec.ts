import { expect, LAB, test } from "../support/lab.ts";

const SOON = { timeout: 2000 };
const note = (page) => page.getByLabel("Note");
const styled = (tag, style) => tag.evaluate((tag, style) => Object.assign(tag.style, style), style);

test("by default such an input goes through, with a note", async ({ app, page }) => {
  await app.evaluate(() => lab.window.hide());
  await note(page).fill("Unseen");
  await expect(note(page)).toHaveValue("Unseen");
  expect(app.notes()).toContain("A person could not give this input to views://main/index.html: its window is hidden.");
});

test("input straight after a dialog's answer is no fault", async ({ app, page }) => {
  app.on("dialog", (dialog) => dialog.accept());
  await app.evaluate(({ Utils }) => void setTimeout(() => Utils.showMessageBox({ message: "Hi" })));
  for (const text of ["a", "b", "c"]) await note(page).fill(text);
  expect(app.faults()).toEqual([]);
});

test.describe("with failOn", () => {
  test.use({ electrobun: { app: LAB, failOn: ["unreachable-input"] } });

  test("a tag takes no input while it is hidden, passthrough or outside its window", async ({ app, page, addTag }) => {
    const { tag, guest } = await addTag();
    const refuses = async (why) => {
      await app.layers(page);
      app.setDefaultTimeout(200);
      await expect(guest.mouse.click(10, 10)).rejects.toThrow(why);
      app.setDefaultTimeout(10_000);
    };
    await guest.mouse.click(10, 10);
    await tag.evaluate((tag) => tag.toggleHidden(true));
    await refuses("the webview is hidden");
    await tag.evaluate((tag) => [tag.toggleHidden(false), tag.togglePassthrough(true)]);
    await refuses("the webview is passthrough");
    await tag.evaluate((tag) => tag.togglePassthrough(false));
    await styled(tag, { marginTop: "900px" });
    await refuses("outside its window");
  });

  test("the host takes no click and no text where a tag lies over it", async ({ app, page, addTag }) => {
    const { tag } = await addTag();
    await styled(tag, { position: "fixed", top: "0", left: "0" });
    await app.layers(page);
    const covered = "it is covered there by the webview 2 (views://other/one.html)";
    await expect(note(page).fill("Under", SOON)).rejects.toThrow(covered);
    await note(page).fill("Forced", { force: true });
    await styled(note(page), { position: "relative", zIndex: 1 });
    await expect(note(page).click({ timeout: 4000 })).rejects.toThrow(covered);
    await tag.evaluate((tag) => tag.addMaskSelector("textarea"));
    await note(page).click();
  });

  test("an action waits for its window to come back", async ({ app, page }) => {
    const window = app.browserWindow(page);
    await window.minimize();
    await expect(note(page).fill("No", SOON)).rejects.toThrow("its window is minimized");
    await Promise.all([note(page).fill("Yes"), window.restore()]);
    await expect(note(page)).toHaveValue("Yes");
  });

  test("an action that still waits when the test ends is an error", async ({ app, page }) => {
    await app.evaluate(() => lab.window.hide());
    const waiting = note(page).fill("No", { timeout: 0 }).catch(String);
    await page.waitForTimeout(SOON.timeout);
    await app.close();
    expect(await waiting).toContain("its window is hidden");
    expect(String(app.takeErrors())).toContain("its window is hidden");
  });

  test("a window that no display shows takes no input", async ({ app, page }) => {
    await app.screen.setDisplays([{ bounds: { x: 5000, y: 0, width: 800, height: 600 } }]);
    await expect(note(page).fill("No", SOON)).rejects.toThrow("its window is off the screen");
  });

  test("no page takes input while a dialog is open", async ({ app, page }) => {
    const opened = app.waitForEvent("dialog");
    await app.evaluate(({ Utils }) => void setTimeout(() => Utils.showMessageBox({ message: "Sure?" })));
    const dialog = await opened;
    await expect(note(page).fill("No", SOON)).rejects.toThrow(/Sure\?.* is open/);
    await Promise.all([note(page).fill("After"), dialog.accept()]);
  });
});
