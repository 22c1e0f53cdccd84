/** What an app gets wrong with no error anywhere, and what looks like that and is none. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { makeApp, ONE_WINDOW } from "../support/apps.ts";
import { BRIEF, expect, test } from "../support/lab.ts";

const faultsOf = (app, kind) => app.faults().flatMap((fault) => (!kind || fault.kind === kind ? fault.message : []));

test("a handler's error is one fault, whether or not the SDK catches it", async ({ app, page }) => {
  await app.evaluate(() => {
    lab.window.webview.on("dom-ready", () => JSON.parse("no settings"));
    lab.window.on("move", () => JSON.parse("no place"));
  });
  await page.reload();
  await expect
    .poll(() => faultsOf(app, "handler-error"))
    .toContainEqual(expect.stringMatching(/dom-ready threw SyntaxError/));
  await app.evaluate(() => void setTimeout(() => lab.window.setPosition(30, 30)));
  await app.exited();
  expect(String(app.takeErrors())).toContain("Uncaught error in the app's main process: SyntaxError");
  expect(faultsOf(app, "handler-error").join()).not.toContain("move");
});

test("what the app's own server fails to deliver is a fault, unless the page gets the outcome", async ({ launch }) => {
  const main = `import { BrowserWindow } from "electrobun/bun";
    const page = (status, html) => new Response("<head></head>" + html, { status, headers: { "content-type": "text/html" } });
    const routes = {
      "/": () => page(200, '<script src="app.js"></script><script>fetch("user.png").then(() => document.title = "Asked")</script>'),
      "/broken": () => page(500, "Sorry"),
    };
    const { url } = Bun.serve({ hostname: "127.0.0.1", port: 0, routes, fetch: () => page(404, "None") });
    for (const path of ["", "broken"]) new BrowserWindow({ url: url + path });`;
  const app = await launch({ app: makeApp({ "src/bun/index.ts": main }), failOn: ["missing-file"] });
  await expect(await app.firstWindow()).toHaveTitle("Asked");
  await app.close();
  const [script, document] = [
    /\/app.js did not load/,
    /document \S+\/broken did not load: the app's server answered 500/,
  ];
  const isWebKit = app.info.picturesAs === "webkitgtk" && Boolean(app.info.bridged);
  const lost = (isWebKit ? [script] : [document, script]).map((text) => expect.stringMatching(text));
  expect(app.takeErrors().map(String).sort()).toEqual(lost);
  expect(app.notes().join().includes("does not tell the status")).toBe(isWebKit);
});

test("a script that the page's policy blocks is a fault, and a policy that blocks none is not", async ({ launch }) => {
  const head = `<!doctype html><head><meta http-equiv="Content-Security-Policy" content="default-src 'self' views:"></head>`;
  const files = {
    "src/main/index.html": `${head}<script src="fine.js"></script>`,
    "src/main/fine.js": `document.title = "Fine"; console.error("Refused to go on");`,
    "src/main/late.html": `<!doctype html><head></head><h1>Late</h1>${head}`,
    "src/main/inline.html": `${head}<script>document.title = "Inline"</script>`,
  };
  const app = await launch({ app: makeApp(files) });
  const page = await app.firstWindow();
  await expect(page).toHaveTitle("Fine");
  await app.screenshot(page);
  expect(faultsOf(app)).toEqual([]);
  await page.goto("views://main/inline.html");
  await expect
    .poll(() => faultsOf(app, "content-policy"))
    .toEqual([expect.stringMatching(/inline.html.*Security Policy/)]);
  // Only Chromium's own console tells of a policy that it ignores.
  if (app.info.bridged || app.info.picturesAs === "webkitgtk") return;
  await page.goto("views://main/late.html");
  await expect.poll(() => faultsOf(app, "content-policy")[1]).toContain("runs without its own policy");
});

test("a preload or a tray image that is not there is a fault", async ({ app }) => {
  await app.evaluate(({ Tray }) => {
    for (const name of ["preload.js", "gone.js"]) lab.open({ preload: `views://other/${name}` });
    for (const image of ["", "mail-unread", "views://other/style.css", "views://other/gone.png"]) new Tray({ image });
    new Tray().setImage("assets/busy.png");
  });
  expect(faultsOf(app, "missing-file").map((message) => message.split(" is missing")[0])).toEqual([
    "The preload views://other/gone.js",
    "The tray's image views://other/gone.png",
    "The tray's image assets/busy.png",
  ]);
});

test("a page's dialog is a fault only if nothing listens", async ({ app, page }) => {
  for (const owner of [page, page.context(), ...(app.info.bridged ? [] : [app.context()])]) {
    owner.once("dialog", (dialog) => dialog.accept());
    expect(await page.evaluate(() => confirm("Heard"))).toBe(true);
  }
  expect(await page.evaluate(() => confirm("Could not save"))).toBe(false);
  expect(faultsOf(app)).toEqual([expect.stringContaining(`Nothing answered a page's confirm "Could not save"`)]);
});

test("print() opens a dialog, also from an iframe, and the page hears when it is answered", async ({ app, page }) => {
  const asked = app.waitForEvent("dialog");
  await page.evaluate(() => {
    for (const name of ["beforeprint", "afterprint"]) addEventListener(name, () => (document.body.id += name));
    print();
  });
  const dialog = await asked;
  expect(dialog).toMatchObject({ kind: "print", title: "Lab page", buttons: ["Print", "Cancel"] });
  await expect(page.locator("body")).toHaveId("beforeprint");
  await dialog.accept();
  await expect(page.locator("body")).toHaveId("beforeprintafterprint");
  expect(faultsOf(app)).toEqual([]);

  await page.evaluate(() => document.body.appendChild(document.createElement("iframe")).contentWindow.print());
  await expect.poll(() => faultsOf(app, "unanswered-page-dialog")).toEqual([expect.stringContaining("print dialog")]);
});

test("a window that prints or alerts as it loads does not hang", async ({ launch }) => {
  const files = {
    "src/main/invoice.html": `<head><title>Invoice</title></head><script>print(); alert("Sent")</script>`,
  };
  const app = await launch({ app: makeApp(files) });
  await app.evaluate(({ BrowserWindow }) => void new BrowserWindow({ url: "views://main/invoice.html" }));
  await expect
    .poll(() => faultsOf(app, "unanswered-page-dialog").sort())
    .toEqual([expect.stringContaining('alert "Sent"'), expect.stringContaining('print dialog of "Invoice"')]);
});

test("a window that is never shown is a fault, unless a tray may show it", async ({ launch }) => {
  const main = `import { Tray } from "electrobun/bun"; ${ONE_WINDOW.replace("title:", "hidden: true, title:")}
    if (process.env.TRAY) new Tray({ title: "Open" });`;
  const app = makeApp({ "src/bun/index.ts": main });
  const apps = [await launch({ app }), await launch({ app, env: { TRAY: "1" } })];
  await Promise.all(apps.map((each) => each.close()));
  expect(apps.map((each) => faultsOf(each, "hidden-window").length)).toEqual([1, 0]);
});

test("loadURL that changes only the fragment is no fault", async ({ app, page }) => {
  await app.evaluate(() => lab.window.webview.loadURL("views://main/index.html#/settings"));
  await expect.poll(() => page.evaluate(() => location.hash)).toBe("#/settings");
  expect(faultsOf(app)).toEqual([]);
});

test("an assertion with .not does not pass on what a log no longer has", async ({ app }) => {
  await app.evaluate(({ Utils }) => {
    console.log(`${"-".repeat(20_000)} token=1234`);
    console.log(Array.from({ length: 10_001 }, (_, row) => `imported ${row}`).join("\n"));
    for (let row = 0; row <= 10_000; row++) Utils.openExternal(`https://example.com/${row}`);
  });
  await expect(app).toHaveOutput("imported 10000");
  await expect(expect(app).not.toHaveOutput("token=", BRIEF)).rejects.toThrow("Found in the app's output");
  await expect(app).not.toHaveOutput("password=");
  await expect(expect(app).not.toHaveShellCall("https://example.com/0")).rejects.toThrow("dropped its oldest 1");
});

test("setViewportSize resizes the window, and is refused for a tag", async ({ app, page, seen, addTag }) => {
  await page.setViewportSize({ width: 640, height: 480 });
  expect(await page.evaluate(() => [innerWidth, innerHeight])).toEqual([640, 480]);
  expect((await seen("resize")).at(-1)).toMatchObject({ width: 640 });
  expect(await app.browserWindow(page).frame()).toMatchObject({ width: 640 });
  await expect((await addTag()).guest.setViewportSize({ width: 50, height: 50 })).rejects.toThrow("Resize its tag");
});

test("a response that is passed on keeps all its cookies", async ({ app }) => {
  await app.route("**/login", async (route) => route.fulfill({ response: await route.fetch() }));
  const cookies = ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT", "b=2"];
  const login = async (_, cookies) => {
    const headers = cookies.map((cookie) => ["Set-Cookie", cookie]);
    const { url } = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response("", { headers }) });
    return (await fetch(`${url}login`)).headers.getSetCookie();
  };
  expect(await app.evaluate(login, cookies)).toEqual(cookies);
});

test("Playwright's download event gives the file, which is also where the app saves it", async ({ app, page }) => {
  const started = page.waitForEvent("download");
  if (app.info.bridged || app.info.picturesAs === "webkitgtk") return expect(started).rejects.toThrow("cannot");
  await page.evaluate(() => {
    const href = URL.createObjectURL(new Blob(["nails,40"]));
    Object.assign(document.createElement("a"), { href, download: "stock.csv" }).click();
  });
  const download = await started;
  expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual([
    "stock.csv",
    "nails,40",
  ]);
  await expect.poll(() => readFileSync(join(app.info.userDataDir, "Downloads", "stock.csv"), "utf8")).toBe("nails,40");
});
