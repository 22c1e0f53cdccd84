import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { makeApp, ONE_WINDOW } from "../support/apps.ts";
import { expect, generationOf, LAB, test } from "../support/lab.ts";

const kindsOf = (app) => app.faults().map(({ kind }) => kind);
const windowAt = (url) => `import { BrowserWindow } from "electrobun/bun"; new BrowserWindow({ url: "${url}" });`;

test("a window whose document is missing fails the launch, which names the URL and what is there", async ({
  launch,
}) => {
  const app = makeApp({ "src/bun/index.ts": windowAt("views://main/absent.html") });
  await expect(launch({ app })).rejects.toThrow(
    "The window's document views://main/absent.html is missing. views://main has: index.html. Check the URL",
  );
});

test("a view that was never built points to the build option", async ({ launch }) => {
  const app = makeApp({ "src/bun/index.ts": windowAt("views://front/index.html") });
  await expect(launch({ app })).rejects.toThrow(/views:\/\/front\/index.html is missing.*launch option "build"/);
});

test("a link that leaves a window without a document is an error", async ({ app, page }) => {
  await page.evaluate(() => location.assign("views://other/gone.html"));
  await expect.poll(() => String(app.errors())).toContain("The window's document views://other/gone.html is missing");
  expect(app.takeErrors().map(({ kind }) => kind)).toEqual(["error"]);
});

test("an error in a page or its tag is a note, and one in another site's tag is not", async ({
  app,
  page,
  addTag,
  site,
}) => {
  const fail = (page, text) => page.evaluate((text) => void setTimeout(`throw new Error("${text}")`), text);
  await fail((await addTag(`src="${site}/"`)).guest, "theirs");
  await fail(page, "in the window");
  await fail((await addTag()).guest, "in the tag");
  await app.close();
  expect(app.notes()).toEqual(
    expect.arrayContaining([
      "Uncaught error in the page views://main/index.html: Error: in the window",
      "Uncaught error in the page views://other/one.html: Error: in the tag",
    ]),
  );
  expect(kindsOf(app)).toEqual(["page-error", "page-error"]);
});

test.describe("with failOn", () => {
  test.use({ electrobun: { app: LAB, failOn: "all" } });

  test("a failed request is a fault only if the page does not handle it", async ({ app, page }) => {
    await page.evaluate(() => rpc.request.refuse().catch(() => {}));
    expect(app.errors()).toEqual([]);
    const failed = app.waitForEvent("error");
    await page.evaluate(() => void rpc.request.refuse());
    await failed;
    expect(app.takeErrors()).toMatchObject([{ kind: "page-error", message: expect.stringContaining("Not today") }]);
  });

  test("what fails as the first page loads is found", async ({ launch }) => {
    const html = `<img src="logo.png"><script src="views://main/gone.js"></script><script>throw new Error("at once")</script>`;
    const app = await launch({ app: makeApp({ "src/main/index.html": html }) });
    await expect.poll(() => app.errors().length).toBe(3);
    const messages = app.takeErrors().map(({ message }) => message);
    expect(messages.sort()).toEqual([
      "The file views://main/gone.js is missing. views://main has: index.html.",
      "The file views://main/logo.png is missing. views://main has: index.html.",
      "Uncaught error in the page views://main/index.html: Error: at once",
    ]);
  });

  test("a page that hangs as the test ends is found", async ({ app, page }) => {
    await page.evaluate(() => void setTimeout("for (;;);"));
    await page.waitForTimeout(100);
    await app.close();
    expect(app.takeErrors()).toMatchObject([{ kind: "unresponsive-page" }]);
  });

  test("a kind that is not listed stays a note", async ({ launch }) => {
    const app = await launch({ failOn: ["page-error"], args: ["doc.txt"] });
    expect(app.faults()).toMatchObject([{ kind: "kinder-than-real", fails: false }]);
    expect(app.notes().join()).toContain("launcher drops them");
  });
});

test("a URL that only the real library refuses is a note on headless, and an error there", async ({ app }) => {
  test.skip(generationOf(app) !== 1, "Other version: Electrobun 2.x loads such a URL.");
  await app.evaluate(() => lab.open({ url: "views://other/one.html?note=42" }));
  await expect
    .poll(() => app.faults()[0]?.message)
    .toMatch(/one.html\?note=42.*takes the query as part of the file's name/);
  expect(kindsOf(app)).toEqual([app.runtime === "headless" ? "kinder-than-real" : "error"]);
  app.takeErrors();
});

test("html that CEF on Linux would cut off is a note", async ({ launch }) => {
  test.skip(process.platform !== "linux", "Other system: elsewhere such a view is drawn by the system.");
  const project = makeApp({}, { build: { linux: { bundleCEF: true } } });
  const app = await launch({ app: project, runtime: "headless", bundle: undefined });
  const show = async (renderer, title) => {
    const options = { title, renderer, url: null, html: '<head></head><h1 style="color: #333">Whole</h1>' };
    await app.evaluate(({ BrowserWindow }, options) => void new BrowserWindow(options), options);
    await expect((await app.window({ title })).getByRole("heading")).toHaveText("Whole");
    return app.faults().map(({ message }) => message);
  };
  expect(await show("cef", "One")).toEqual([]);
  expect(await show("native", "Two")).toEqual([expect.stringContaining('html off at its first "#"')]);
});

test("a shortcut that the library would refuse or change is a note", async ({ app }) => {
  await app.evaluate(({ GlobalShortcut }) => {
    for (const keys of ["Ctrl+Shift+F5", "Ctrl+Plus", "CommandOrCtrl+K"]) GlobalShortcut.register(keys, () => {});
  });
  expect(app.faults().map(({ message }) => message)).toEqual([
    'The real app cannot register the shortcut Ctrl+Plus: Electrobun has no key "Plus".',
    'The real app registers CommandOrCtrl+K without "CommandOrCtrl", a modifier that Electrobun does not know.',
  ]);
});

test("a callback that the library's own thread could not call is a note", async ({ launch }) => {
  const main = `import { dlopen, JSCallback } from "bun:ffi";
import { GlobalShortcut } from "electrobun/bun";
const { symbols } = dlopen("libNativeWrapper.so", { setGlobalShortcutCallback: { args: ["function"] } });
symbols.setGlobalShortcutCallback(new JSCallback(() => {}, { threadsafe: false }));
GlobalShortcut.register("Ctrl+K", () => {});
${ONE_WINDOW}`;
  const app = await launch({ app: makeApp({ "src/bun/index.ts": main }), runtime: "headless", bundle: undefined });
  await app.firstWindow();
  expect(app.faults()).toEqual([]);
  await app.shortcuts.press("Ctrl+K");
  expect(app.faults()).toMatchObject([
    { kind: "kinder-than-real", message: expect.stringContaining("not threadsafe") },
  ]);
});

test("a window on a stranger's server is a note, unless the app, the test or the options know it", async ({
  launch,
  site,
}) => {
  const serve = `require("http").createServer((_, r) => r.setHeader("content-type", "text/html").end("<head></head>Hi"))
    .listen(0, "127.0.0.1", function () { console.log(String(this.address().port)); })`;
  const server = spawn(process.execPath, ["-e", serve]);
  try {
    const url = `http://127.0.0.1:${String(await once(server.stdout, "data")).trim()}/`;
    const show = async (app, url) => {
      await app.evaluate((_, url) => lab.open({ url }), url);
      await app.window({ url });
      return kindsOf(app);
    };
    const app = await launch();
    const own = await app.evaluate(
      () =>
        Bun.serve({
          hostname: "127.0.0.1",
          port: 0,
          fetch: () => new Response("<head></head>", { headers: { "content-type": "text/html" } }),
        }).url.href,
    );
    expect(await show(app, own)).toEqual([]);
    expect(await show(app, `${site}/`)).toEqual([]);
    expect(await show(app, url)).toEqual(["stray-server"]);
    expect(await show(await launch({ servers: [url] }), url)).toEqual([]);
  } finally {
    server.kill();
  }
});

test("a window whose local server does not answer is a note", async ({ app }) => {
  test.skip(app.info.picturesAs === "webkitgtk", "Other runtime: WebKitGTK does not say that a first load has failed.");
  const closed = createServer().listen(0, "127.0.0.1");
  await once(closed, "listening");
  const url = `http://127.0.0.1:${closed.address().port}/`;
  await once(closed.close(), "close");
  await app.evaluate((_, url) => lab.open({ url }), url);
  await expect.poll(() => app.notes()).toContain(`A window could not load ${url}. Is its server running?`);
});
