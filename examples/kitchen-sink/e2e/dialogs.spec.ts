import { join } from "node:path";
import { automate, expect } from "electrobun-driver/test";
import { closeWith, homeOf, press, upstreamBug } from "../support/person.ts";

automate("showMessageBox - info dialog", async ({ app, person }) => {
  const dialog = await app.waitForEvent("dialog");
  expect(dialog).toMatchObject({ type: "info", title: "Test Info Dialog", buttons: ["OK", "Cancel"] });
  await dialog.accept("OK");
  await expect.poll(person.log).toContain("Dialog closed with: OK (index 0)");
});

automate("showMessageBox - question dialog", async ({ app, person }) => {
  const dialog = await app.waitForEvent("dialog");
  expect(dialog).toMatchObject({ type: "question", title: "Test Question Dialog", buttons: ["Yes", "No", "Cancel"] });
  await dialog.accept("No");
  await expect.poll(person.log).toContain("Dialog closed with: No (index 1)");
});

automate("File dialog playground", async ({ app, page }) => {
  const home = await homeOf(app);
  const result = page.locator("#result");
  const open = async () => (await Promise.all([app.waitForEvent("dialog"), press(page, "Open File Dialog")]))[0];

  await press(page, "Documents");
  await press(page, "Text");
  await page.getByLabel("Allow Multiple Selection").check();
  const files = await open();
  expect(files).toMatchObject({
    startingFolder: join(home, "Documents"),
    allowedFileTypes: "txt,md",
    canChooseFiles: true,
    canChooseDirectory: false,
    allowsMultipleSelection: true,
  });
  const paths = [join(home, "Documents", "plan.txt"), join(home, "Documents", "résumé <2>.md")];
  await files.choose(paths);
  await expect(result.locator(".file-path")).toHaveText(paths);

  await page.getByLabel("Can Choose Files").uncheck();
  await page.getByLabel("Can Choose Directories").check();
  await page.getByLabel("Allow Multiple Selection").uncheck();
  const folder = await open();
  expect(folder).toMatchObject({ canChooseFiles: false, canChooseDirectory: true, allowsMultipleSelection: false });
  await folder.choose(join(home, "Downloads"));
  await expect(result.locator(".file-path")).toHaveText([join(home, "Downloads")]);

  await (await open()).dismiss();
  await expect(result).toContainText("cancelled");
  await expect(page.locator("#history .result-item")).toHaveText([/Cancelled/, /Downloads/, /plan\.txt/]);
  await closeWith(page.locator("#doneBtn"));
});

automate("File dialog playground", { title: "a comma in a name" }, async ({ app, page }) => {
  const path = join(await homeOf(app), "salt, pepper.txt");
  app.once("dialog", (dialog) => dialog.choose(path));
  await press(page, "Open File Dialog");
  await expect(page.locator("#result")).toContainText("pepper.txt");

  upstreamBug("openFileDialog splits its result at commas, so one file comes back as two paths.");
  expect(await page.locator("#result .file-path").allTextContents()).toEqual([path]);
});

automate("openExternal - open URL in browser", async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.shellCalls()).toEqual([{ kind: "openExternal", target: "https://electrobun.dev" }]);
});

automate("openPath - open folder", async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.shellCalls()).toEqual([{ kind: "openPath", target: await homeOf(app) }]);
});

automate(
  "showItemInFolder",
  { before: ({ app }) => app.evaluate(({ Utils }) => Bun.write(`${Utils.paths.home}/.zshrc`, "")) },
  async ({ app, person }) => {
    await person.waitForEnd();
    expect(await app.shellCalls()).toEqual([{ kind: "showItemInFolder", target: join(await homeOf(app), ".zshrc") }]);
  },
);

automate("showNotification - interactive", async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.notifications()).toEqual([
    {
      title: "Electrobun Test Notification",
      subtitle: "Interactive Test",
      body: expect.stringContaining("from the kitchen sink"),
      silent: false,
    },
  ]);
});
