// Routes, init scripts, the clock and a page's own dialogs.
import { makeApp, scratch } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";
import { isWebKit } from "./support.ts";

const PAGE = `<!doctype html><head></head><h1></h1><script>
  const early = [window.mark, new Date().getFullYear()];
  fetch("https://rates.example/eur").then((reply) => reply.text()).then((rate) => {
    document.querySelector("h1").textContent = [...early, rate].join(" ");
    console.log("shown");
  });
</script>`;

test("what is set on app.context() before the start is there for the first document of every page", async ({
  launch,
}) => {
  const tag = `<electrobun-webview partition="other" src="views://main/tag.html" style="width: 200px; height: 99px"></electrobun-webview>`;
  const files = { "src/main/index.html": PAGE + tag, "src/main/tag.html": PAGE };
  const logs = [];
  const app = await launch({
    app: makeApp(files),
    async beforeStart(app) {
      const context = app.context();
      context.on("console", (message) => message.text() === "shown" && logs.push(message.page()));
      await context.addInitScript("window.mark = 'marked'");
      await (await context.addInitScript("window.mark = 'taken back'")).dispose();
      await context.clock.setFixedTime("2001-06-01");
      const headers = { "access-control-allow-origin": "*" };
      await context.route("https://rates.example/**", (route) => route.fulfill({ body: "1.08", headers }));
    },
  });
  const page = await app.firstWindow();
  const guest = await app.webview(page.locator("electrobun-webview"));
  for (const each of [page, guest]) await expect(each.getByRole("heading")).toHaveText("marked 2001 1.08");
  await expect.poll(() => logs.length).toBe(2);
  expect(app.context().pages().length).toBe(2);
  expect(await page.evaluate(() => history.length)).toBeLessThan(app.runtime === "headless" ? 3 : 2);
  expect((await app.navigations()).filter(({ url }) => !url.startsWith("views://main/"))).toEqual([]);
});

test("app.context() waits for an event of any page, and a wait that runs out says so", async ({ app, addTag }) => {
  const opened = app.context().waitForEvent("page");
  const { guest } = await addTag('src="views://other/one.html" partition="apart"');
  expect((await opened) === guest).toBe(true);
  await expect(app.context().waitForEvent("download", { timeout: 50 })).rejects.toThrow('no "download" event');
});

test("page.route answers for a views:// file, and what it lets through is still served", async ({ app, page }) => {
  const seen = [];
  await page.route("views://other/**", (route) => {
    seen.push(route.request().url());
    return route.request().url().endsWith("two.html")
      ? route.fulfill({ body: "<h1>Replaced</h1>", contentType: "text/html" })
      : route.continue();
  });
  const [response] = await Promise.all([page.waitForResponse(/one.html/), page.getByRole("link").click()]);
  expect(response.fromServiceWorker()).toBe(false);
  await expect(page.getByRole("heading")).toHaveText("Page one");
  if (app.runtime === "native") return expect(app.notes().join()).toContain("A route matches a views:// file");
  await page.getByRole("link").click();
  await expect(page.getByRole("heading")).toHaveText("Replaced");
  expect(seen).toEqual(["views://other/one.html", "views://other/two.html"]);
});

test("a worker and a frame get their views:// files", async ({ launch }) => {
  const files = {
    "src/main/index.html": `<script>new Worker("worker.js").onmessage = ({ data }) => (document.title = data)</script><iframe srcdoc="<script src='frame.js'></script>"></iframe>`,
    "src/main/worker.js": `importScripts("word.js"); postMessage(word)`,
    "src/main/word.js": `var word = "imported"`,
    "src/main/frame.js": `document.write("Framed")`,
  };
  const page = await (await launch({ app: makeApp(files) })).firstWindow();
  await expect(page).toHaveTitle("imported");
  await expect(page.frameLocator("iframe").getByText("Framed")).toBeVisible();
});

for (const policy of ["", "default-src 'none'; script-src 'unsafe-inline'"]) {
  test(`alert, confirm, prompt and beforeunload are the page's dialogs${policy && ", under a strict policy"}`, async ({
    launch,
  }) => {
    const html = `<head><meta http-equiv="Content-Security-Policy" content="${policy}"></head><a href="next.html">Leave</a>
      <button onclick="onbeforeunload = (event) => event.preventDefault()">Edit</button>`;
    const app = await launch({ app: makeApp({ "src/main/index.html": html, "src/main/next.html": "<h1>Next</h1>" }) });
    const page = await app.firstWindow();
    expect(await page.evaluate(() => [confirm("Nobody listens"), prompt("Nor here")])).toEqual([false, null]);
    const seen = [];
    let answer = (dialog) => dialog.accept("Ada");
    page.on("dialog", (dialog) => answer(dialog).then(() => seen.push(`${dialog.type()} ${dialog.message()}`.trim())));
    expect(await page.evaluate(() => [alert("A"), confirm("B"), prompt("C")])).toEqual([undefined, true, "Ada"]);

    await page.getByRole("button").click();
    answer = (dialog) => dialog.dismiss();
    await page.getByRole("link").click({ noWaitAfter: true });
    await expect.poll(() => seen.length).toBe(4);
    expect(await page.evaluate(() => location.pathname)).toBe("/index.html");
    answer = (dialog) => dialog.accept();
    await page.getByRole("link").click();
    await expect(page.getByRole("heading")).toHaveText("Next");
    await expect.poll(() => seen).toEqual(["alert A", "confirm B", "prompt C", "beforeunload", "beforeunload"]);
  });
}

test("a window whose page asks before it is closed goes whatever the answer", async ({ app, page }) => {
  test.skip(isWebKit(app), "Other runtime: WebKitGTK's windows close without asking.");
  await app.evaluate(() => lab.open({}));
  await page.evaluate(() => addEventListener("beforeunload", (event) => event.preventDefault()));
  await page.getByRole("textbox").click();
  const seen = [];
  page.on("dialog", (dialog) => void dialog.dismiss(seen.push(dialog.type())).catch(() => {}));
  expect(await app.browserWindow(page).close()).toBe(true);
  expect([seen, page.isClosed()]).toEqual([["beforeunload"], true]);
});

test("a second app in the same home gets storage of its own, and says so", async ({ launch }) => {
  const userDataDir = scratch("home");
  const first = await launch({ userDataDir });
  test.skip(first.runtime !== "headless", "Other runtime: the native library decides this itself.");
  await (await first.firstWindow()).evaluate(() => localStorage.setItem("owner", "first"));
  const second = await launch({ userDataDir });
  await (await second.firstWindow()).evaluate(() => localStorage.setItem("owner", "second"));
  expect(second.notes().join()).toContain("Another running app has this userDataDir");
  await Promise.all([first.close(), second.close()]);
  expect(await (await (await launch({ userDataDir })).firstWindow()).evaluate(() => localStorage.owner)).toBe("first");
});
