import { join } from "node:path";
import { automate, expect, test } from "electrobun-driver/test";
import { despite } from "../support/bugs.ts";
import { strictly } from "../support/kitchen.ts";
import { closeWith, expectWindow, homeOf, makeInHome, press } from "../support/person.ts";

test.use(strictly);

const BOXES = {
  info: { title: "Test Info Dialog", message: "This is a test info dialog", buttons: ["OK", "Cancel"] },
  question: { title: "Test Question Dialog", message: "Would you like to proceed?", buttons: ["Yes", "No", "Cancel"] },
};

for (const [type, box] of Object.entries(BOXES)) {
  automate(`showMessageBox - ${type} dialog`, async ({ app, person }) => {
    const dialog = await app.waitForEvent("dialog");
    expect(dialog).toMatchObject({ ...box, type, detail: "Click any button - the test will auto-pass." });
    expect(dialog.buttons[dialog.defaultId], "the button that Enter presses").toBe(box.buttons[0]);
    expect(dialog.buttons[dialog.cancelId], "the button that Escape presses").toBe("Cancel");
    // Not the first, which is also what a lost answer gives.
    await dialog.accept(box.buttons[1]);
    await expect.poll(person.log).toContain(`Dialog closed with: ${box.buttons[1]} (index 1)`);
  });
}

automate("File dialog playground", async ({ app, page }) => {
  await expectWindow(app, page, "File Dialog Playground", { x: 200, y: 50, width: 600, height: 850 });
  const home = await homeOf(app);
  const [photo, downloads] = await makeInHome(app, "Documents/photo.png", "Downloads/");
  const paths = await makeInHome(app, "Documents/plan.txt", "Documents/résumé <2>.md");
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
  await expect(files.choose(photo), "the filter keeps a picture out").rejects.toThrow("does not offer");
  await files.choose(paths);
  await expect(result.locator(".file-path")).toHaveText(paths);

  await page.getByLabel("Can Choose Files").uncheck();
  await page.getByLabel("Can Choose Directories").check();
  await page.getByLabel("Allow Multiple Selection").uncheck();
  const folder = await open();
  expect(folder).toMatchObject({ canChooseFiles: false, canChooseDirectory: true, allowsMultipleSelection: false });
  await folder.choose(downloads);
  await expect(result.locator(".file-path")).toHaveText([downloads]);

  await (await open()).dismiss();
  await expect(result).toContainText("cancelled");
  await expect(page.locator("#history .result-item")).toHaveText([/Cancelled/, /Downloads/, /plan\.txt/]);
  await closeWith(page.locator("#doneBtn"));
});

automate("File dialog playground", { title: "a comma in a name" }, async ({ app, page }) => {
  const [path] = await makeInHome(app, "salt, pepper.txt");
  app.once("dialog", (dialog) => dialog.choose(path));
  await press(page, "Open File Dialog");
  await expect(page.locator("#result")).toContainText("pepper.txt");

  const paths = await page.locator("#result .file-path").allTextContents();
  const bug = { what: "openFileDialog splits its result at commas.", versions: ["1.18.1"] };
  await despite(app, bug, /salt",\n.*" ?pepper\.txt"/, () => expect(paths).toEqual([path]));
});

automate("openExternal - open URL in browser", async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.shellCalls()).toEqual([{ kind: "openExternal", target: "https://electrobun.dev" }]);
  expect(await person.log()).toContain("openExternal returned: true");
});

automate("openPath - open folder", async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.shellCalls()).toEqual([{ kind: "openPath", target: await homeOf(app) }]);
  expect(await person.log()).toContain("openPath returned: true");
});

automate("showItemInFolder", { title: "with no such file" }, async ({ app, person }) => {
  await person.waitForEnd();
  expect(await app.shellCalls()).toEqual([{ kind: "showItemInFolder", target: await homeOf(app) }]);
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
      body: "This is a test notification from the kitchen sink",
      silent: false,
    },
  ]);
});
