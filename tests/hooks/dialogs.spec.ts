import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeApp, ONE_WINDOW, scratch } from "../support/apps.ts";
import { expect, generationOf, test } from "../support/lab.ts";

/** Opens a dialog, and returns it with the promise of what the app gets. */
async function open(app, method, options = {}) {
  const opened = app.waitForEvent("dialog");
  const result = app.evaluate(({ Utils }, [method, options]) => Utils[method](options), [method, options]);
  return { dialog: await opened, result };
}

const QUESTION = {
  title: "Save?",
  message: "Keep it?",
  detail: "It is new.",
  buttons: ["Yes", "No", "Cancel"],
  defaultId: 1,
  cancelId: 2,
};

test("a message box shows its content, and the app gets the button that was pressed", async ({ app }) => {
  for (const [answer, response] of [
    [(dialog) => dialog.accept("Yes"), 0],
    [(dialog) => dialog.accept(2), 2],
    [(dialog) => dialog.accept(), 1],
    [(dialog) => dialog.dismiss(), 2],
  ]) {
    const { dialog, result } = await open(app, "showMessageBox", QUESTION);
    expect(dialog).toMatchObject({ kind: "message", ...QUESTION });
    await answer(dialog);
    expect(await result).toEqual({ response });
  }
});

test("a message box refuses a button that it lacks, and stays open", async ({ app }) => {
  const { dialog, result } = await open(app, "showMessageBox", QUESTION);
  await expect(dialog.accept("Maybe")).rejects.toThrow(/No button "Maybe".* It has: Yes, No, Cancel\./);
  await expect(dialog.accept(3)).rejects.toThrow("No button 3");
  await expect(dialog.choose(["/a"])).rejects.toThrow("no files to choose");
  await dialog.accept("No");
  expect(await result).toEqual({ response: 1 });
  await expect(dialog.accept("No")).rejects.toThrow("answered already");
});

test("the app waits in a dialog, and a timeout says so", async ({ app }) => {
  const { dialog } = await open(app, "showMessageBox", QUESTION);
  await expect(app.evaluate(() => 1, undefined, { timeout: 200 })).rejects.toThrow(
    'waiting for an answer to the message box "Save?: Keep it?"',
  );
  expect(app.pendingDialog()).toBe(dialog);
  await dialog.dismiss();
  expect(await app.evaluate(() => 1)).toBe(1);
});

test("a file dialog gives the app its paths, with accents and commas as that Electrobun does", async ({ app }) => {
  const { dialog, result } = await open(app, "openFileDialog", { allowsMultipleSelection: true });
  await dialog.choose(["/data/résumé 😀.txt", "/data/a,b.txt"]);
  // 1.x joins the paths by commas and splits them again, for a person too.
  const second = generationOf(app) === 1 ? ["/data/a", "b.txt"] : ["/data/a,b.txt"];
  expect(await result).toEqual(["/data/résumé 😀.txt", ...second]);
});

test("a file dialog refuses what a person could not pick", async ({ app }) => {
  const folder = scratch();
  writeFileSync(join(folder, "a.txt"), "");
  const files = await open(app, "openFileDialog", {
    allowedFileTypes: "txt,md",
    canChooseDirectory: false,
    allowsMultipleSelection: false,
  });
  await expect(files.dialog.choose(["/a.txt", "/b.txt"])).rejects.toThrow("takes one path, and got 2");
  await expect(files.dialog.choose("/a.png")).rejects.toThrow("It takes: txt, md.");
  await expect(files.dialog.choose(folder)).rejects.toThrow("is a folder");
  await expect(files.dialog.choose([])).rejects.toThrow("use dismiss()");
  await expect(files.dialog.accept()).rejects.toThrow("Use choose(paths)");
  await files.dialog.dismiss();
  expect((await files.result).filter(Boolean)).toEqual([]);

  const folders = await open(app, "openFileDialog", { canChooseFiles: false });
  await expect(folders.dialog.choose(join(folder, "a.txt"))).rejects.toThrow("is a file");
  await folders.dialog.choose(folder);
  expect(await folders.result).toEqual([folder]);
});

test("a dialog with no listener is dismissed and recorded", async ({ app }) => {
  expect(await app.evaluate(({ Utils }, options) => Utils.showMessageBox(options), QUESTION)).toEqual({ response: 2 });
  expect(String(app.takeErrors())).toContain('Nothing answered the message box "Save?: Keep it?"');
});

test("a dialog that opens as the app starts waits for the script's listener", async ({ launch }) => {
  const main = `import { Utils } from "electrobun/bun";
    console.log("Answer", (await Utils.showMessageBox({ message: "Restore?", buttons: ["No", "Yes"] })).response);
    ${ONE_WINDOW}`;
  const app = await launch({ app: makeApp({ "src/bun/index.ts": main }) });
  app.once("dialog", (dialog) => dialog.accept("Yes"));
  await expect(app).toHaveOutput("Answer 1");
  await expect((await app.firstWindow()).getByRole("heading")).toHaveText("Hello");
});
