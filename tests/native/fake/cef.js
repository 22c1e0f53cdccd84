// Runs in Bun. Stands in for CEF: headless Chromium behind a DevTools port that announces new views as CEF does.
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

async function startChromium() {
  const { path, env } = JSON.parse(process.env.FAKE_BROWSER);
  const profile = mkdtempSync(join(tmpdir(), "fake-cef-"));
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--no-startup-window",
  ];
  const browser = Bun.spawn([path, ...flags, "--remote-debugging-port=0", `--user-data-dir=${profile}`], {
    env: { ...process.env, ...env },
    stderr: "pipe",
  });
  let output = "";
  for await (const chunk of browser.stderr.values({ preventCancel: true })) {
    output += Buffer.from(chunk);
    const address = /ws:\/\/\S+(?=\n)/.exec(output)?.[0];
    if (address) return address;
  }
  throw new Error(`Chromium did not start: ${output}`);
}

async function connect(address, onMessage) {
  const socket = new WebSocket(address);
  socket.onmessage = ({ data }) => onMessage(JSON.parse(data));
  await new Promise((resolve) => socket.addEventListener("open", resolve));
  return socket;
}

/** `POST /fake/NAME` calls the action of that name. Port 0 takes a free one. */
export async function startCef(port) {
  const address = await startChromium();
  const pending = new Map();
  const own = await connect(address, ({ id, result }) => pending.get(id)?.(result));
  const send = (method, params, sessionId) =>
    new Promise((resolve) => {
      own.send(JSON.stringify({ id: pending.size + 1, method, params, sessionId }));
      pending.set(pending.size + 1, resolve);
    });

  const views = new Map();
  const partitions = new Map();
  const clients = new Set();
  const addressOf = (url) => url.replace("views://", `http://127.0.0.1:${server.port}/views/`);
  const actions = {
    async open({ id, windowId, url, partition = "", late = 0, preload = true }) {
      await Bun.sleep(late);
      if (!partitions.has(partition)) partitions.set(partition, send("Target.createBrowserContext", {}));
      const { targetId } = await send("Target.createTarget", {
        url: "about:blank",
        ...(await partitions.get(partition)),
      });
      const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
      const source = `window.__electrobunWebviewId = ${id}; window.__electrobunWindowId = ${windowId};`;
      await send("Page.enable", {}, sessionId);
      if (preload) await send("Page.addScriptToEvaluateOnNewDocument", { source }, sessionId);
      views.set(id, { targetId, sessionId });
      if (url !== "about:blank") await actions.load({ id, url });
    },
    // As in CEF, what is asked of a view whose browser does not exist yet is dropped.
    load: ({ id, url }) => views.has(id) && send("Page.navigate", { url: addressOf(url) }, views.get(id).sessionId),
    run: ({ id, expression }) => views.has(id) && send("Runtime.evaluate", { expression }, views.get(id).sessionId),
    close: ({ id }) => send("Target.closeTarget", { targetId: views.get(id).targetId }),
    hangUp: () => [...clients].map((client) => client.close()),
  };

  const server = Bun.serve({
    hostname: "127.0.0.1",
    port,
    async fetch(request) {
      const [, kind, ...rest] = new URL(request.url).pathname.split("/");
      if (kind === "devtools") return void server.upgrade(request, { data: {} });
      if (kind === "json")
        return Response.json({ webSocketDebuggerUrl: `ws://127.0.0.1:${server.port}/devtools/browser/fake` });
      if (kind === "fake") return Response.json((await actions[rest[0]](await request.json())) ?? null);
      if (kind === "blocked") return new Response(null, { status: 204 });
      if (kind !== "views") return new Response(null, { status: 404 });
      const page = rest[0] === "internal" ? "<h1>Inline</h1>" : readFileSync(join("../Resources/app/views", ...rest));
      return new Response(page, { headers: { "content-type": "text/html" } });
    },
    websocket: {
      open(client) {
        clients.add(client);
        client.data.upstream = connect(address, (message) => {
          const target = message.method === "Target.attachedToTarget" && message.params.targetInfo;
          if (target?.type === "page" && message.params.waitingForDebugger)
            Object.assign(target, { type: "other", url: "" });
          // A navigation that CEF blocks fails with no request before it.
          if (message.method === "Network.requestWillBeSent" && message.params.request.url.endsWith("/blocked")) return;
          client.send(JSON.stringify(message));
        });
      },
      message: async (client, message) => (await client.data.upstream).send(message),
      close: async (client) => clients.delete(client) && (await client.data.upstream).close(),
    },
  });
  for (const view of JSON.parse(process.env.FAKE_VIEWS ?? "[]")) await actions.open(view);
  console.log(`Fake CEF on port ${server.port}`);
}

export function buildJson() {
  return JSON.parse(readFileSync("../Resources/build.json", "utf8"));
}

export const devToolsPort = () => Number(buildJson().chromiumFlags?.["remote-debugging-port"] ?? 0);

if (import.meta.main) await startCef(devToolsPort());
