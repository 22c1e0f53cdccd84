import { spawnSync } from "node:child_process";
import { createServer as httpServer } from "node:http";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { electrobun } from "electrobun-driver";
import { findDevApp } from "../../dist/driver/attach.js";
import { Life } from "../../dist/driver/core/life.js";
import { findBrowser } from "../../dist/driver/host/browser.js";
import { freePort } from "../../dist/driver/host/ports.js";
import { ROOT, scratch } from "../support/apps.ts";
import { listen, tell, test } from "./support.ts";

const TAG = `<script>customElements.define("electrobun-webview", class extends HTMLElement { webviewId = 2; });</script>
<electrobun-webview style="display: block; width: 100px; height: 50px"></electrobun-webview>`;
const FILES = {
  "Resources/app/views/host.html": `<title>Host</title>${TAG}`,
  "Resources/app/views/guest.html": "<title>Guest</title><h1>Guest</h1>",
};
const HOST = { id: 1, windowId: 1, url: "views://host.html" };
const GUEST = { id: 2, windowId: 1, url: "views://guest.html" };

test("attach tells a window from its tag by id, and closing leaves both running", async ({ running }) => {
  const { port } = await running([GUEST, HOST], FILES);
  const app = await electrobun.attach({ port });
  expect(await Promise.all(app.windows().map((page) => page.title()))).toEqual(["Host"]);
  const page = await app.firstWindow();
  const guest = await app.webview(page.locator("electrobun-webview"));
  await guest.evaluate("window.visits = 1");
  expect((await app.layers(page)).layers).toMatchObject([
    { id: 1 },
    { id: 2, hostId: 1, frame: { width: 100, height: 50 } },
  ]);
  await expect(app.evaluate(() => 1)).rejects.toThrow(/needs the agent.*electrobun\.launch\(\)/);
  await app.close();

  await using again = await electrobun.attach({ port });
  expect(await (await again.webview({ id: 2 })).evaluate("visits")).toBe(1);
});

test("an attached app's windows come and go, and its end ends every wait", async ({ running }) => {
  const { port, child } = await running([HOST], FILES);
  await using app = await electrobun.attach({ port });
  await tell(port, "open", { id: 3, windowId: 2, url: "views://guest.html" });
  await app.window({ title: "Guest" });
  await tell(port, "close", { id: 3 });
  await expect.poll(() => app.windows().length).toBe(1);
  const waiting = expect(app.window({ title: "Never", timeout: 0 })).rejects.toThrow("The app has ended");
  await child.kill();
  await waiting;
});

test("a browser that is no Electrobun app is refused", async ({ running }) => {
  const { port } = await running([{ ...GUEST, preload: false }], FILES);
  await expect(electrobun.attach({ port })).rejects.toThrow(/is a browser, but not an Electrobun app.*guest\.html/);
});

test("a closed port is an error at once, or after the timeout that is given", async () => {
  const port = await freePort();
  await expect(electrobun.attach({ port })).rejects.toThrow(
    /Nothing listens on port.*remote-debugging-port[^\n]*set\.$/,
  );
  await expect(electrobun.attach({ port, timeout: 200 })).rejects.toThrow(/Nothing listens.*Waited 200 ms/);
});

test("a port that is not DevTools is refused", async () => {
  const servers = [
    httpServer((_, response) => response.end("<h1>Hi</h1>")),
    createServer((socket) => socket.end("SSH-2.0\r\n")),
  ];
  for (const server of servers) {
    await expect(electrobun.attach({ port: await listen(server) })).rejects.toThrow("is not CEF's DevTools");
    server.close();
  }
});

test("attach checks its options", async () => {
  await expect(electrobun.attach({ port: "9222" })).rejects.toThrow('"port" must be a port number, not "9222".');
  await expect(electrobun.attach({ port: 1, host: "x" })).rejects.toThrow('attach has no option "host"');
});

test("discovery passes over what is no app, and lists several apps", async ({ running }) => {
  const [host, guest, browser] = await Promise.all(
    [HOST, GUEST, { ...GUEST, preload: false }].map(async (view) => (await running([view], FILES)).port),
  );
  const site = httpServer((_, response) => response.end("<h1>Hi</h1>"));
  const others = [browser, await listen(site)];
  const find = (ports: number[], timeout?: number) => findDevApp(new Life(), ports, timeout);
  expect(await find([...others, host], 20_000)).toBe(host);
  await expect(find([host, ...others, guest])).rejects.toThrow(
    new RegExp(`2 Electrobun apps.*\\n  ${host}: .*host.html\\)\\n  ${guest}: .*guest.html\\)$`),
  );
  await expect(find(others)).rejects.toThrow(`Port ${browser} is a browser that shows no Electrobun window`);
  site.close();
});

test("with no port, attach finds the app on the last of Electrobun's ports", async () => {
  // In a network of its own, so that it meets nothing else that runs on this machine.
  const isolated = (...command: string[]) =>
    spawnSync("unshare", ["-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh", ...command], {
      ...{ cwd: ROOT, encoding: "utf8", timeout: 55_000 },
      env: { ...process.env, TMPDIR: scratch(), FOUND_BROWSER: JSON.stringify(browser) },
    });
  const browser = await findBrowser();
  test.skip(
    isolated("true").status !== 0,
    "This machine: this needs unshare, ip and the right to make a network namespace.",
  );
  const { stdout, stderr } = isolated(process.execPath, join(ROOT, "tests/native/fake/dev-app.js"));
  expect(stdout + stderr).toMatch(/^No Electrobun app answers on the ports 9222 to 9232\..*\nFound Dev\n$/);
});
