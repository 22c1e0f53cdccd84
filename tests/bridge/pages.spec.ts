// What a page on the bridge can do.
import { execFileSync } from "node:child_process";
import { PNG } from "pngjs";
import { expect, launchBridged, saveForm, test } from "./support.ts";

test("locators, input and aria snapshots work", async ({ app, open }) => {
  const page = await open("index");
  expect(app.info.bridged).toBe(true);
  await saveForm(page);
  await expect(page.locator("body")).toMatchAriaSnapshot(`- heading "Form"\n- textbox "Name": Zoë 😀!`);
});

test("evaluate carries values, handles and errors", async ({ open }) => {
  const page = await open("index");
  const value = { nan: Number.NaN, date: new Date(5), big: 2n ** 70n, text: "a\0\ud800é", long: "x".repeat(2e6) };
  expect(await page.evaluate((value) => value, value)).toEqual(value);
  expect(await page.evaluate("var kept = 20; kept + 1")).toBe(21);
  const handle = await page.evaluateHandle(() => ({ list: [1, 2], heading: document.querySelector("h1") }));
  const properties = await handle.getProperties();
  expect(await properties.get("list").jsonValue()).toEqual([1, 2]);
  expect(await properties.get("heading").asElement().textContent()).toBe("Form");
  await expect(page.evaluate(() => Promise.reject(new RangeError("no")))).rejects.toThrow("RangeError: no");
  await expect(page.evaluate("1 +* 2")).rejects.toThrow("SyntaxError");
  await expect(page.evaluate(() => "x".repeat(2e7))).rejects.toThrow("carries at most");
});

test("a page navigates, reloads and goes back, and a call that it leaves behind ends", async ({ open }) => {
  const page = await open("index");
  const endless = page.evaluate(() => new Promise(() => {})).catch((error) => error.message);
  await page.goto("views://main/strict.html");
  expect(await endless).toContain("Execution context was destroyed");
  await page.evaluate(() => Object.assign(window, { old: true }) && 0);
  await page.reload();
  expect(await page.evaluate(() => "old" in window)).toBe(false);
  await page.goBack();
  await expect(page).toHaveURL("views://main/index.html");
  await saveForm(page);
  await page.evaluate(() => (location.hash = "part"));
  await expect(page).toHaveURL(/#part$/);
  await page.setContent("<p>New</p>");
  await expect(page.locator("p")).toHaveText("New");
});

test("the console, errors and missing files are heard from the page's first line", async ({ open }) => {
  const page = await open("noisy");
  const errors = async () => (await page.pageErrors()).map(({ name, message }) => `${name}: ${message}`).sort();
  await expect.poll(errors).toEqual(["RangeError: late", "TypeError: broken"]);
  const early = (await page.consoleMessages()).find((message) => message.type() === "warning");
  expect([early.text(), early.location().url]).toEqual(["early 1 {a: 2}", "views://main/noisy.js"]);
  expect(await early.args()[2].jsonValue()).toEqual({ a: 2 });
  const [request] = await Promise.all([page.waitForEvent("requestfailed"), page.reload()]);
  expect(request.url()).toBe("views://main/lost.png");
});

test("a document that cannot be loaded fails the goto, and the app", async ({ app, open }) => {
  const page = await open("red");
  test.skip(
    app.runtime === "native" && app.info.picturesAs !== "webkitgtk",
    "Other runtime: only WebKitGTK tells of a failed load.",
  );
  await expect(page.goto("views://main/gone.html")).rejects.toThrow("views://main/gone.html failed to load");
  await expect.poll(() => String(app.errors())).toContain("The window's document views://main/gone.html is missing");
  app.takeErrors();
});

for (const name of ["index", "strict"]) {
  test(`confirm and prompt wait for the script's answer (${name})`, async ({ open }) => {
    const page = await open(name);
    const seen = [];
    page.on("dialog", (dialog) => {
      seen.push([dialog.type(), dialog.message(), dialog.defaultValue()]);
      void dialog.accept("you");
    });
    await page.getByRole("button", { name: "Ask" }).click();
    await expect(page.getByRole("status")).toHaveText("true you");
    expect(seen).toEqual([
      ["confirm", "Sure?", ""],
      ["prompt", "Who?", "me"],
    ]);
    expect(await page.evaluate("overheard")).toEqual([]);
  });
}

for (const name of ["framed", "framed-strict"]) {
  test(`an iframe is a frame (${name})`, async ({ open }) => {
    const page = await open(name);
    await saveForm(page.frameLocator("iframe"));
    const frame = page.frame("inner");
    expect(await (await frame.frameElement()).getAttribute("name")).toBe("inner");
    expect(await frame.evaluate("overheard")).toEqual([]);
    await frame.evaluate(() => location.reload());
    await expect(frame.getByRole("status")).toBeEmpty();
    await page.locator("iframe").evaluate((iframe) => iframe.remove());
    await expect.poll(() => page.frames().length).toBe(1);
  });
}

test("an iframe of another origin works, or is an error where the library leaves it out", async ({
  app,
  open,
  site,
}) => {
  const page = await open(`${site}/`);
  const src = site.replace("127.0.0.1", "localhost");
  await page.evaluate(
    (src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })),
    src,
  );
  const saved = saveForm(page.frameLocator("iframe"));
  if (app.runtime === "native" && process.platform === "linux")
    await expect(saved).rejects.toThrow("cannot reach this iframe");
  else await saved;
  expect(await page.evaluate("overheard")).toEqual([]);
});

test("a policy that forbids eval and connections stops nothing, and the page notices nothing", async ({ open }) => {
  const page = await open("shut");
  await saveForm(page);
  await page.waitForFunction((text) => document.body.textContent.includes(text), "Saved");
  await page.getByLabel("Name").dispatchEvent("focus");
  expect(await page.evaluate("const twice = (n) => n * 2; twice(4)")).toBe(8);
  expect(await page.evaluate("overheard")).toEqual([]);
  await expect(page.evaluate(() => new Function("1"))).rejects.toThrow(/Content Security Policy/);
});

test("a sandboxed view of another site works under that site's policy", async ({ open, site }) => {
  const page = await open(`${site}/strict`, { sandbox: true });
  expect(await page.evaluate("typeof __electrobunSecretKeyBytes")).toBe("undefined");
  await saveForm(page);
});

test("the app hears nothing of the bridge, and a page cannot speak for it", async ({ app, open }) => {
  const [page, other] = [await open("index"), await open("index")];
  await saveForm(page);
  expect(await app.evaluate(() => heard.filter((event) => /electrobun-driver|Zo/.test(event)))).toEqual([]);
  await page.evaluate((otherId) => {
    const detail = JSON.stringify([["1", "document", "views://forged/", "", true, ""]]);
    for (const id of [__electrobunWebviewId, otherId]) {
      const payload = { id, eventName: "electrobun-driver", detail };
      __electrobunEventBridge.postMessage(JSON.stringify({ id: "webviewEvent", type: "message", payload }));
    }
    __electrobunDriver("guess", __electrobunDriver(), null, 1, "call", () => (document.title = "Ran"), [], {});
  }, app.browserView(other).id);
  expect(await page.title()).toBe("");
  await saveForm(other);
  expect([page.url(), other.url()]).toEqual(Array(2).fill("views://main/index.html"));
});

test("init scripts and exposed functions reach later documents", async ({ app, open }) => {
  test.skip(app.info.picturesAs === "cef", "Other runtime: CEF has no place for an init script.");
  const page = await open("index");
  await page.addInitScript(() => Object.assign(window, { first: document.querySelectorAll("h1").length }));
  await page.exposeFunction("double", (n) => n * 2);
  await page.goto("views://main/strict.html");
  expect(await page.evaluate(async () => [first, await double(4)])).toEqual([0, 8]);
});

test("a page answers while the app is stopped in a dialog", async ({ app, open }) => {
  const page = await open("index");
  const opened = app.waitForEvent("dialog");
  const asked = app.evaluate(({ Utils }) => Utils.showMessageBox({ message: "Wait", buttons: ["OK"] }));
  const dialog = await opened;
  await saveForm(page);
  await dialog.accept();
  await asked;
});

test("a picture shows its own window, also under another", async ({ app, open }) => {
  const page = await open("red");
  await open("index");
  const { width, height, data } = PNG.sync.read(await app.screenshot(page));
  const at = (x, y) => [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 4)].join();
  expect([width, height]).toEqual(await page.evaluate(() => [innerWidth, innerHeight]));
  expect([at(9, 9), at(10, 10), at(width - 1, height - 1)]).toEqual(["255,0,0,255", "0,0,255,255", "255,0,0,255"]);
  await page.locator("div").evaluate((div) => (div.style.background = "#0f0"));
  const part = PNG.sync.read(await page.locator("div").screenshot());
  expect(part.data).toEqual(Buffer.alloc(50 * 40 * 4, Buffer.from([0, 255, 0, 255])));
});

test("what the bridge cannot do is an error that says so", async ({ open }) => {
  const page = await open("index");
  for (const call of [
    () => page.route("**", (route) => route.abort()),
    () => page.waitForResponse("**"),
    () => page.waitForEvent("request"),
    () => page.emulateMedia({ colorScheme: "dark" }),
    () => page.context().cookies(),
    () => page.reload({ waitUntil: "networkidle" }),
  ])
    await expect(call()).rejects.toThrow("The bridge cannot do this");
  await page.evaluate(() => (document.body.style.height = "3000px"));
  await expect(page.screenshot({ fullPage: true })).rejects.toThrow("beyond the viewport");
});

test("failOn finds errors and missing files, and an init script is there before the first document", async ({
  app: shared,
}) => {
  test.skip(shared.info.picturesAs === "cef", "Other runtime: CEF has no place for an init script.");
  const beforeStart = (app) => app.context().addInitScript("window.first = document.title");
  await using app = await launchBridged({ failOn: "all", beforeStart });
  const page = await app.firstWindow();
  expect(await page.evaluate("window.first")).toBe("");
  const faults = async () => (await app.faults()).map(({ kind, message }) => `${kind} ${message}`).join("\n");
  await page.goto("views://main/noisy.html");
  await expect.poll(faults).toMatch(/page-error .*TypeError: broken/);
  await expect.poll(faults).toMatch(/missing-file .*lost\.png/);
  await page.goto("views://main/styled.html");
  for (const file of ["gone.png", "icon.png", "part.css", "deep.js"])
    await expect.poll(faults).toContain(`missing-file The file views://main/${file} is missing`);
  expect(await faults()).not.toContain("unused.png");
  await expect(page.goto("views://main/absent.html")).rejects.toThrow("failed to load");
});

for (const name of ["index", "strict"])
  test(`newPage gives a blank page that the app does not see, from ${name}.html`, async ({ app, open }) => {
    const page = await open(name);
    const [before, windows] = [await page.content(), app.windows().length];
    const blank = await page.context().newPage();
    expect(await blank.evaluate(() => [location.href, "overheard" in window, document.body.innerHTML])).toEqual([
      "about:blank",
      false,
      "",
    ]);
    expect([page.frames().length, app.windows().length]).toEqual([1, windows]);
    await expect(blank.goto("views://main/index.html")).rejects.toThrow("page.goto in a page from newPage()");
    await blank.close();
    await expect.poll(() => page.content()).toBe(before);
    const second = await page.context().newPage();
    await Promise.all([second.waitForEvent("close"), page.reload()]);
  });

test("a renderer that dies is a crash", async () => {
  await using app = await launchBridged();
  test.skip(app.info.picturesAs !== "webkitgtk", "Other runtime: only WebKitGTK's processes are the app's own.");
  const page = await app.firstWindow();
  await saveForm(page);
  const listed = execFileSync("ps", ["-eo", "pid=,ppid=,comm="], { encoding: "utf8" });
  const rows = listed.split("\n").map((row) => row.trim().split(/\s+/));
  const below = (pid) => rows.filter((row) => row[1] === `${pid}`).flatMap((row) => [row, ...below(row[0])]);
  const renderers = below(app.process().pid).filter((row) => row[2].startsWith("WebKitWeb"));
  const crashed = page.waitForEvent("crash");
  for (const [pid] of renderers) process.kill(Number(pid), "SIGKILL");
  await crashed;
  expect(app.takeErrors().map(String)).toEqual([expect.stringMatching(/renderer of webview \d+ .* crashed/)]);
});

test("an iframe navigates once, is found in a shadow root, and takes a click while it is turned", async ({ open }) => {
  const page = await open("index");
  const urls = [];
  page.on("framenavigated", (frame) => urls.push(frame.url()));
  await page.evaluate(async () => {
    const frame = Object.assign(document.createElement("iframe"), { id: "inner", src: "index.html" });
    frame.style.transform = "rotate(30deg) scale(0.8)";
    document.body.appendChild(document.createElement("div")).attachShadow({ mode: "open" }).append(frame);
    await new Promise((resolve) => frame.addEventListener("load", resolve));
  });
  expect(urls).toEqual(["views://main/index.html"]);
  await saveForm(page.frame("inner"));
});

test("goto reaches a fragment, and a row that its pane hides is scrolled to", async ({ open, site }) => {
  const page = await open(`${site}/`);
  await page.goto(`${site}/#there`);
  await expect(page).toHaveURL(`${site}/#there`);
  await page.setContent(`<div style="height: 50px; overflow: auto"><p style="margin-top: 100px">Row</p></div>`);
  await page.getByText("Row").scrollIntoViewIfNeeded();
  await expect(page.getByText("Row")).toBeInViewport();
});
