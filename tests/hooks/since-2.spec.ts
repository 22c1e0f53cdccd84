/** What Electrobun has added since 2.0.1, through its own SDK. ELECTROBUN_DEVKIT names that. */
import { findSdk, isOlder } from "../../dist/driver/build/sdk.js";
import { makeApp, ROOT } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";

const needs = (version: string) =>
  test.skip(isOlder(findSdk(ROOT).version, version), `Other version: this came with Electrobun ${version}.`);

test("appdata:// and views:// follow a webview's allowedProtocols", async ({ launch }) => {
  needs("2.0.2");
  const main = `import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { BrowserWindow, Utils } from "electrobun/main";
const data = Utils.paths.userData;
mkdirSync(data + "/notes", { recursive: true });
writeFileSync(data + "/notes/a.txt", "note");
writeFileSync(data + "/notes/dot.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>');
writeFileSync(data + "/notes/page.html", "<h1>Kept</h1>");
writeFileSync(data + "/../secret.txt", "secret");
symlinkSync(data + "/..", data + "/out", "junction");
new BrowserWindow({ title: "Data", url: "views://main/index.html", allowedProtocols: { appData: true } });
new BrowserWindow({ title: "Usual", url: "views://main/index.html" });
new BrowserWindow({ title: "No views", url: "appdata://notes/page.html", allowedProtocols: { views: false, appData: true } });`;
  const files = { "src/bun/index.ts": main, "src/main/index.html": '<img src="appdata://notes/dot.svg">' };
  const app = await launch({ app: makeApp(files) });
  const seenBy = async (title: string, ...urls: string[]) => {
    const page = await app.window({ title });
    await page.waitForLoadState();
    return page.evaluate(async (urls) => {
      const texts = urls.map((url) =>
        fetch(url).then(
          (reply) => (reply.ok ? reply.text() : "refused"),
          () => "refused",
        ),
      );
      return [document.images[0]?.naturalWidth ?? document.body.textContent, ...(await Promise.all(texts))];
    }, urls);
  };
  const note = "appdata://notes/a.txt";
  expect(await seenBy("Data", note, "appdata://out/secret.txt")).toEqual([7, "note", "refused"]);
  expect(await seenBy("Usual", note)).toEqual([0, "refused"]);
  expect(await seenBy("No views", note, "views://main/index.html")).toEqual(["Kept", "note", "refused"]);
});

test("in a burst of RPC requests each is seen, and only the routed ones are held", async ({ launch }) => {
  needs("2.0.2");
  const app = await launch({
    app: makeApp({
      "src/bun/index.ts": `import { BrowserView, BrowserWindow } from "electrobun/main";
const rpc = BrowserView.defineRPC({ handlers: { requests: { echo: (text) => text, routed: () => "real" } } });
new BrowserWindow({ url: "views://main/index.html", rpc });`,
      "src/main/index.html": '<script src="index.js"></script>',
      "src/main/index.ts": `import { Electroview } from "electrobun/view";
window.rpc = new Electroview({ rpc: Electroview.defineRPC({ maxRequestTime: 60000, handlers: {} }) }).rpc;`,
    }),
  });
  const page = await app.firstWindow();
  await page.waitForLoadState();
  await app.rpc.route("routed", (route) => route.fulfill("held"));
  const expected = Array.from({ length: 300 }, (_, index) => (index % 50 ? `é${index}` : "held"));
  const ask = (texts) => Promise.all(texts.map((text) => rpc.request[text === "held" ? "routed" : "echo"](text)));
  expect(await page.evaluate(ask, expected)).toEqual(expected);
  expect(await app.rpc.messages({ type: "request" })).toHaveLength(300);
});

test("the installation's id lasts within a home, and Insights are recorded", async ({ launch }) => {
  needs("2.0.7");
  const app = await launch({ app: makeApp({}, { insights: { appId: "sample", enabled: true } }), channel: "stable" });
  const idOf = (app) => app.evaluate((sdk) => sdk.app.getInstallationId());
  const id = await idOf(app);
  expect(id).toMatch(/^[a-f\d]{32}$/);
  expect(await app.evaluate(({ Insights }) => Insights.track("saved", { pages: 3 }))).toBe(true);
  await expect(app).toHaveShellCall({ kind: "insights", target: "saved", properties: { pages: 3 } });
  expect(await idOf(await app.relaunch())).toBe(id);
});
