import { BRIEF, expect, onLinuxNative, test } from "../support/lab.ts";

test("tags that share a URL each have their own page", async ({ app, addTag }) => {
  const [first, second] = [await addTag(), await addTag()];
  await second.guest.getByRole("link").click();
  await expect(second.guest.getByRole("heading")).toHaveText("Page two");
  await expect(first.guest.getByRole("heading")).toHaveText("Page one");
  expect(app.webviews()).toEqual([first.guest, second.guest]);
  await first.tag.evaluate((tag) => tag.remove());
  await expect.poll(() => first.guest.isClosed()).toBe(true);
});

test("a locator that is not on one tag says why", async ({ app, page, addTag }) => {
  await addTag('id="preview" src="views://other/one.html"');
  await addTag();
  await expect(app.webview(page.locator("#preview"))).rejects.toThrow('Electrobun overwrites a tag\'s id ("preview")');
  await expect(app.webview(page.locator('electrobun-webview[id="preview"]'))).rejects.toThrow("overwrites");
  await expect(app.webview(page.locator("#tags electrobun-webview"))).rejects.toThrow("matches 2 elements");
  await expect(app.webview(page.getByLabel("Note"))).rejects.toThrow("is a <textarea>");
  await expect(app.webview(page.locator(".absent"), { timeout: 1500 })).rejects.toThrow("matches nothing");
});

test("views take html, a preload and a sandbox", async ({ addTag }) => {
  const { guest: inline } = await addTag(
    `html="<html><head></head><body><h1>Inline</h1></body></html>" preload="window.preloaded = 'inline'"`,
  );
  await expect(inline.getByRole("heading")).toHaveText("Inline");
  expect(await inline.evaluate(() => window.preloaded)).toBe("inline");

  const { guest: sandboxed } = await addTag('src="views://other/one.html" sandbox');
  expect(await sandboxed.evaluate(() => window.__electrobunSecretKeyBytes)).toBeUndefined();
  await expect(sandboxed).toHaveWebviewState({ sandbox: true });
});

test("a preload can be a views:// file", async ({ app }) => {
  test.skip(onLinuxNative(app), "Other runtime: Electrobun's Linux library takes a preload only as source text.");
  await app.evaluate(() => lab.open({ title: "Preloaded", preload: "views://other/preload.js" }));
  const preloaded = await app.window({ title: "Preloaded" });
  await expect.poll(() => preloaded.evaluate(() => window.preloaded)).toBe("from a file");
});

test("a BrowserView of the main process is found by its id", async ({ app, page }) => {
  const frame = { x: 10, y: 200, width: 120, height: 80 };
  const id = await app.evaluate(
    ({ BrowserView }, frame) =>
      new BrowserView({ windowId: lab.window.id, url: "views://other/two.html", frame, autoResize: false }).id,
    frame,
  );
  const view = await app.webview({ id });
  await expect(view.getByRole("heading")).toHaveText("Page two");
  await expect(view).toHaveWebviewState({ frame });
  expect(await app.pageAt(page, { x: 20, y: 210 })).toBe(view);
  await expect(app.webview({ url: /three/, ...BRIEF })).rejects.toThrow("(views://other/two.html)");
});

test("hidden, transparent, passthrough and masks show in the state and in where a click lands", async ({
  app,
  page,
  addTag,
}) => {
  const { tag, guest } = await addTag();
  const inside = { x: 10, y: 110 };
  expect(await app.pageAt(page, inside)).toBe(guest);
  for (const [toggle, field] of [
    ["toggleHidden", "hidden"],
    ["togglePassthrough", "passthrough"],
  ]) {
    await tag.evaluate((tag, toggle) => tag[toggle](true), toggle);
    expect((await app.browserView(guest).state())[field]).toBe(true);
    expect(await app.pageAt(page, inside)).toBe(page);
    await tag.evaluate((tag, toggle) => tag[toggle](false), toggle);
  }
  await tag.evaluate((tag) => {
    document.body.insertAdjacentHTML(
      "beforeend",
      '<i style="position: absolute; left: 5px; top: 105px; width: 20px; height: 20px">',
    );
    tag.addMaskSelector("i");
    tag.toggleTransparent(true);
  });
  await expect(guest).toHaveWebviewState({ transparent: true, masks: [{ x: 5, y: 5, width: 20, height: 20 }] });
  expect(await app.pageAt(page, inside)).toBe(page);
});

test("a webview has a history", async ({ app, addTag }) => {
  const { guest } = await addTag();
  const view = app.browserView(guest);
  await expect(view.goBack({ timeout: 1000 })).rejects.toThrow("cannot go back");
  await guest.getByRole("link").click();
  await expect(guest).toHaveURL("views://other/two.html");
  await view.goBack();
  await expect(guest.getByRole("heading")).toHaveText("Page one");
  expect(await view.state()).toMatchObject({ canGoBack: false, canGoForward: true });
  await view.goForward();
  await guest.evaluate(() => Object.assign(window, { old: true }) && undefined);
  await view.reload();
  expect(await guest.evaluate(() => [window.old, location.href])).toEqual([undefined, "views://other/two.html"]);
});

test("host messages are listed", async ({ app, addTag }) => {
  const { guest } = await addTag();
  await guest.evaluate(() => window.__electrobunSendToHost({ count: 1 }));
  await expect.poll(() => app.browserView(guest).hostMessages()).toEqual([{ count: 1 }]);
});

test("find goes from match to match", async ({ app, page }) => {
  test.skip(
    app.runtime === "native",
    "Other runtime: a native renderer highlights a match outside the page's selection.",
  );
  await page.locator("#tags").evaluate((box) => box.setHTMLUnsafe("c<b>at</b> <i hidden>cat</i> Cat (CAT)"));
  const view = app.browserView(page);
  const found = [];
  for (const options of [{}, {}, {}, {}, { forward: false }, { matchCase: true }]) {
    await view.find("cat", options);
    found.push(await page.evaluate(() => String(getSelection())));
  }
  expect(found).toEqual(["cat", "Cat", "CAT", "cat", "CAT", "cat"]);
  await view.stopFind();
  expect(await page.evaluate(() => String(getSelection()))).toBe("");
});

test("zoom changes the page where Electrobun zooms, and is refused where it does not", async ({ app, page }) => {
  const zooms = await app.evaluate(() => {
    lab.window.webview.setPageZoom(1.5);
    return lab.window.webview.getPageZoom() === 1.5;
  });
  const view = app.browserView(page);
  if (!zooms) return expect(view.setZoom(2)).rejects.toThrow("does not zoom this renderer");
  await view.setZoom(2);
  await expect(page).toHaveWebviewState({ zoom: 2 });
});
