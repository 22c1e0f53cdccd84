import { BRIEF, expect, generationOf, test } from "../support/lab.ts";

test("moving and resizing change the frame and the page, and the app hears", async ({ app, page, seen }) => {
  const window = app.browserWindow(page);
  expect(await window.title()).toBe("Lab");
  await window.move(220, 140);
  expect((await seen("move")).at(-1)).toMatchObject({ x: 220, y: 140 });
  await window.resize(640, 360);
  expect((await seen("resize")).at(-1)).toMatchObject({ width: 640, height: 360 });
  expect(await window.frame()).toEqual({ x: 220, y: 140, width: 640, height: 360 });
  await expect.poll(() => page.evaluate(() => innerWidth)).toBe(640);
  await expect(window.move(Number.NaN, 1)).rejects.toThrow('needs a number as "x"');
});

test("a window is maximized, minimized and restored", async ({ app, page }) => {
  const window = app.browserWindow(page);
  await window.maximize();
  expect(await app.evaluate(() => lab.window.isMaximized())).toBe(true);
  await expect.poll(async () => (await window.frame()).width).toBeGreaterThan(1000);
  await window.restore();
  await expect(page).toHaveWindowFrame({ width: 500, height: 400 });
  await window.minimize();
  expect(await app.evaluate(() => lab.window.isMinimized())).toBe(true);
  await window.restore();
  expect(await window.state()).toMatchObject({ minimized: false, maximized: false, visible: true });
});

test("the focus moves between windows and away from them", async ({ app, page, seen }) => {
  await app.evaluate(() => lab.open({ title: "Second" }));
  const second = await app.window({ title: "Second" });
  const first = app.browserWindow(page);
  await app.browserWindow(second).focus();
  await first.focus();
  expect((await seen("focus")).at(-1)).toEqual({ id: first.id });
  await expect(second).toHaveWindowState({ focused: false });
  await first.blur();
  expect((await seen("blur")).at(-1)).toEqual({ id: first.id });
  await first.focus();
  await expect(page).toHaveWindowState({ focused: true });
});

test("closing a window ends its page, and closing the last one ends the app", async ({ app, page, seen }) => {
  const opened = app.waitForEvent("window");
  const id = await app.evaluate(() => lab.open({ title: "Second" }));
  const second = await opened;
  expect(app.windows()).toEqual([page, second]);
  expect(await app.browserWindow(second).close()).toBe(true);
  expect(second.isClosed()).toBe(true);
  expect(await seen("close")).toEqual([{ id }]);
  await expect(app.browserWindow(second).move(1, 1)).rejects.toThrow("The window is closed");
  await app.browserWindow(page).close();
  expect((await app.exited()).code).toBe(0);
});

test("closing a window's page closes the window", async ({ app, seen }) => {
  test.skip(app.runtime === "native", "Other runtime: a native renderer closes only the view.");
  const id = await app.evaluate(() => lab.open({ title: "Second" }));
  await (await app.window({ title: "Second" })).close();
  await expect(app).toHaveWindowCount(1);
  expect(await seen("close")).toEqual([{ id }]);
});

test("windows arrive in the order that the app opened them, however their pages load", async ({ app }) => {
  const order = [];
  app.on("window", (page) => order.push(app.browserWindow(page).id));
  // The SDK loads `html` a tenth of a second late.
  const ids = await app.evaluate(() => [lab.open({ url: null, html: "<h1>Late</h1>" }), lab.open({}), lab.open({})]);
  await expect(app).toHaveWindowCount(4);
  expect(order).toEqual(ids);
});

test("a misspelt query is refused, and does not match whatever is first", async ({ app }) => {
  await expect(app.window({ titel: "Other" })).rejects.toThrow('Did you mean "title"?');
  await expect(app.window("Other")).rejects.toThrow("takes its options as an object");
  await expect(app.webview({ src: "views://other/one.html" })).rejects.toThrow('no option "src"');
  await expect(app.tray({ label: "Idle" })).rejects.toThrow('no option "label"');
});

test("an app can keep its window open", async ({ app, page }) => {
  test.skip(generationOf(app) === 1, "Other version: Electrobun 1.x has no will-close event.");
  await app.evaluate(() =>
    lab.window.on("will-close", (event) => Object.assign(event, { response: { allow: false } })),
  );
  expect(await app.browserWindow(page).close()).toBe(false);
  expect(app.windows()).toEqual([page]);
});

test("a window is dragged by its drag region and by nothing else", async ({ app, page }) => {
  const window = app.browserWindow(page);
  await window.move(200, 200);
  await window.drag(page.getByText("Title bar"), { x: 30, y: -20 });
  expect(await window.frame()).toMatchObject({ x: 230, y: 180 });
  await page.getByLabel("Note").hover();
  await expect(window.drag(page.getByLabel("Note"), { x: 5, y: 5 }, { timeout: 1500 })).rejects.toThrow(
    "is not in a drag region",
  );
});

test("a window refuses what its style or its being hidden forbids", async ({ app }) => {
  await app.evaluate(() => lab.open({ title: "Fixed", styleMask: { Resizable: false, Closable: false } }));
  const fixed = app.browserWindow(await app.window({ title: "Fixed" }));
  expect(await fixed.styleMask()).toEqual(["Titled", "Miniaturizable"]);
  await expect(fixed.resize(300, 300)).rejects.toThrow("cannot be resized");
  await expect(fixed.close()).rejects.toThrow("cannot be closed");
  await app.evaluate(() => lab.open({ title: "Unseen", hidden: true }));
  const unseen = app.browserWindow(await app.window({ title: "Unseen" }));
  expect((await unseen.state()).visible).toBe(false);
  await expect(app.window({ title: "Lost", ...BRIEF })).rejects.toThrow(
    'The app has: "Lab" (views://main/index.html), "Fixed"',
  );
  app.setDefaultTimeout(1000);
  await expect(unseen.move(1, 1)).rejects.toThrow('The window "Unseen" is hidden');
});
