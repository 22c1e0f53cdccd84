import { join } from "node:path";
import { PNG } from "pngjs";
import { scratch, writeFiles } from "../support/apps.ts";
import { expect, needsRealBuild, test } from "./support.ts";

needsRealBuild();

const QUESTION = {
  type: "warning",
  title: "Größe",
  message: "Save?",
  detail: "It is late.",
  defaultId: 1,
  cancelId: 2,
};

async function open(app, call: string, options: object) {
  const opened = app.waitForEvent("dialog");
  const result = app.evaluate(({ Utils }, [call, options]) => Utils[call](options), [call, options], { timeout: 0 });
  return { dialog: await opened, result };
}

function folderWith(...names: string[]) {
  const folder = scratch("files");
  writeFiles(folder, Object.fromEntries(names.map((name) => [name, "x"])));
  return folder;
}

test("a message box is read from the screen, pictured, and answered by its buttons and by Escape", async ({ app }) => {
  const ask = () => open(app, "showMessageBox", { ...QUESTION, buttons: ["_Yes", "No", "Cancel"] });
  const first = await ask();
  expect(first.dialog).toMatchObject({ ...QUESTION, buttons: ["Yes", "No", "Cancel"] });
  const { data } = PNG.sync.read(await app.screenshot(first.dialog, { path: test.info().outputPath("box.png") }));
  expect(new Set(data).size, "the picture has text in it").toBeGreaterThan(50);
  await first.dialog.accept("Yes");
  expect(await first.result).toEqual({ response: 0 });
  await expect(app.screenshot(first.dialog)).rejects.toThrow("it is answered already");

  const second = await ask();
  await second.dialog.dismiss();
  expect(await second.result).toEqual({ response: 2 });
});

test("message boxes that follow each other at once are each answered", async ({ app }) => {
  app.on("dialog", (dialog) => dialog.accept(dialog.message));
  const answers = await app.evaluate(async ({ Utils }) => {
    const all = [];
    for (const message of "cabc") all.push((await Utils.showMessageBox({ message, buttons: [..."abc"] })).response);
    return all;
  });
  expect(answers).toEqual([2, 0, 1, 2]);
});

test("a file dialog takes what it lists, and refuses the rest", async ({ app }) => {
  const folder = folderWith("a.txt", "é b.txt", "c.png");
  const options = { startingFolder: folder, allowedFileTypes: "*.txt", canChooseDirectory: false };
  const { dialog, result } = await open(app, "openFileDialog", options);
  expect(dialog).toMatchObject({ ...options, kind: "open", canChooseFiles: true });
  await app.screenshot(dialog, { path: test.info().outputPath("files.png") });
  await expect(dialog.choose(join(folder, "c.png"))).rejects.toThrow("c.png. It lists: a.txt, é b.txt.");
  await expect(dialog.choose(join(folder, "d.txt"))).rejects.toThrow("there is no such file");
  const paths = [join(folder, "a.txt"), join(folder, "é b.txt")];
  await dialog.choose(paths);
  expect(await result).toEqual(paths);
});

test("a file dialog goes to another folder, and takes a hidden file, a folder and Escape", async ({ app }) => {
  const folder = folderWith("a.txt", ".hidden", "inner/b.txt");
  for (const [name, canChooseFiles] of [
    ["a.txt", true],
    [".hidden", true],
    ["inner", false],
  ] as const) {
    const { dialog, result } = await open(app, "openFileDialog", {
      canChooseFiles,
      canChooseDirectory: !canChooseFiles,
    });
    await dialog.choose(join(folder, name));
    expect(await result).toEqual([join(folder, name)]);
  }
  const { dialog, result } = await open(app, "openFileDialog", {});
  await dialog.dismiss();
  expect((await result).join()).toBe("");
});

test('a file that only "All files" shows is chosen there, with a note', async ({ app }) => {
  const folder = folderWith("a.txt");
  const { dialog, result } = await open(app, "openFileDialog", { startingFolder: folder, allowedFileTypes: "txt" });
  await dialog.choose(join(folder, "a.txt"));
  expect(await result).toEqual([join(folder, "a.txt")]);
  expect(app.notes().join()).toContain('shows a.txt only under "All files"');
});

test("a dialog that nothing answers is dismissed, and is an error", async ({ app }) => {
  const result = await app.evaluate(({ Utils }) => Utils.showMessageBox({ buttons: ["a", "b"], cancelId: 1 }));
  expect(result).toEqual({ response: 1 });
  expect(app.takeErrors().join()).toContain("Nothing answered the message box");
});
