import { BRIEF, expect, test } from "../support/lab.ts";

test("each matcher holds for what is there, and fails for what is not by saying what is", async ({ app, page }) => {
  await app.evaluate(({ ApplicationMenu, GlobalShortcut, Tray, Utils }) => {
    ApplicationMenu.setApplicationMenu([
      { label: "File", submenu: [{ label: "Save", action: "save", enabled: false }] },
    ]);
    GlobalShortcut.register("Alt+P", () => {});
    lab.tray = new Tray({ title: "Idle" });
    Utils.showNotification({ title: "Done" });
    Utils.openExternal("https://example.com/");
    Utils.clipboardWriteText("Copied");
  });
  await page.evaluate(() => rpc.request.add({ a: 1, b: 2 }));
  for (const [target, matcher, right, wrong, found] of [
    [app, "toHaveMenuItem", ["File > Save", { enabled: false }], ["File > Open", {}], '"File" has: Save (disabled)'],
    [app, "toHaveShortcut", ["option+p"], ["Alt+Q"], "Alt+P"],
    [app, "toHaveTray", ["Idle"], ["Busy"], "Idle"],
    [app, "toHaveNotification", [/^Do/], [{ title: "Done", body: "x" }], '"title":"Done"'],
    [app, "toHaveShellCall", [{ kind: "openExternal" }], [{ kind: "openPath" }], "https://example.com/"],
    [app, "toHaveClipboardText", ["Copied"], ["Copy"], '"Copied"'],
    [app, "toHaveRpc", [{ method: "add", result: 3 }], [{ method: "add", result: 4 }], '"result":3'],
    [app, "toHaveNavigation", ["views://main/index.html"], ["views://none/"], "views://main/index.html"],
    [app, "toHaveOutput", ["lab is open"], ["lab is shut"], "The app's output"],
    [app, "toHaveWindowCount", [1], [2], "is 1"],
    [page, "toHaveWindowTitle", ["Lab"], ["Lab page"], 'is "Lab"'],
    [page, "toHaveWindowFrame", [{ width: 500 }], [{ width: 5 }], '"width":500'],
    [page, "toHaveWindowState", [{ minimized: false }], [{ minimized: true }], '"minimized":false'],
    [page, "toHaveWebviewState", [{ hidden: false }], [{ hidden: true }], '"hidden":false'],
  ]) {
    await expect(target)[matcher](...right);
    await expect(target).not[matcher](...wrong);
    await expect(expect(target)[matcher](...wrong, { timeout: 1 }), matcher).rejects.toThrow(found);
    await expect(expect(target).not[matcher](...right, { timeout: 1 }), matcher).rejects.toThrow(`not.${matcher}`);
  }
});

test("a matcher retries", async ({ app }) => {
  await app.evaluate(({ Utils }) => void setTimeout(() => Utils.showNotification({ title: "Later" }), 200));
  await expect(app).toHaveNotification("Later");
});

test("a misspelt field or a wrong target fails, also under .not", async ({ app, page }) => {
  await expect(expect(app).not.toHaveNotification({ titel: "Done" }, BRIEF)).rejects.toThrow(
    'There is no field "titel"',
  );
  await expect(expect(page).not.toHaveNotification("Done", BRIEF)).rejects.toThrow("expect(app)");
  await expect(expect(app).not.toHaveWindowTitle("Lab", BRIEF)).rejects.toThrow("expect(page)");
});
