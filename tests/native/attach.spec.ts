import { createServer as httpServer } from "node:http";
import { createServer } from "node:net";
import { expect } from "@playwright/test";
import { electrobun } from "electrobun-driver";
import { freePort } from "../../dist/driver/host/ports.js";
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
