// The connection to WebKitGTK, against a server with the habits of its inspector.
import { createServer } from "node:http";
import { expect, test } from "@playwright/test";
import { WebSocketServer } from "ws";
import { listViews } from "../../dist/driver/pages/webkitgtk/index.js";
import { openViewTransport } from "../../dist/driver/pages/webkitgtk/transport.js";
import { OWN_ID } from "../../dist/driver/playwright/webkit-calls.js";
import { listen } from "./support.ts";

const row = (id: number, url: string) =>
  `<tr><td><div class="targeturl">${url}</div><input onclick="window.open('Main.html?ws=' + window.location.host + '/socket/1/${id}/WebPage')"></td></tr>`;

/** View 1 answers. View 2 has loaded nothing, and does not. View 3 only has an answer for an earlier connection. */
async function inspector() {
  const frames: number[] = [];
  const server = createServer((_, response) =>
    response.end(`<table>${row(1, "views://main/index.html")}${row(2, "about:blank")}</table>`),
  );
  new WebSocketServer({ server }).on("connection", (socket, { url }) => {
    const send = (message: object) => socket.send(JSON.stringify(message));
    const { dataMessage } = socket._receiver;
    socket._receiver.dataMessage = function (...args) {
      frames.push(this._payloadLength);
      return dataMessage.apply(this, args);
    };
    const late = { message: JSON.stringify({ result: {}, id: OWN_ID }) };
    if (url.includes("/3/")) return send({ method: "Target.dispatchMessageFromTarget", params: late });
    send({ method: "Target.targetCreated", params: { targetInfo: { targetId: "page-1", type: "page" } } });
    socket.on("message", (data) => {
      const { id, params } = JSON.parse(String(data));
      send({ result: {}, id });
      if (!params.message || url.includes("/2/")) return;
      const call = JSON.parse(params.message);
      send({
        method: "Target.dispatchMessageFromTarget",
        params: { message: JSON.stringify({ result: call.params, id: call.id }) },
      });
    });
  });
  return { port: await listen(server), frames };
}

test("every view in the inspector's list is found", async () => {
  expect(Object.fromEntries(await listViews((await inspector()).port))).toEqual({
    "/socket/1/1/WebPage": { blank: false },
    "/socket/1/2/WebPage": { blank: true },
  });
});

test("a view with no process is given up, so that it can be tried again", async () => {
  await expect(openViewTransport((await inspector()).port, "/socket/1/2/WebPage", 50)).rejects.toThrow(
    "does not answer",
  );
});

test("a connection that is never told of its page is given up, whatever else it hears", async () => {
  await expect(openViewTransport((await inspector()).port, "/socket/1/3/WebPage", 300)).rejects.toThrow(
    "does not answer",
  );
});

test("a long call arrives whole in frames that the server takes, and Playwright sees none of the driver's own", async () => {
  const { port, frames } = await inspector();
  const transport = await openViewTransport(port, "/socket/1/1/WebPage", 30_000);
  const seen = [];
  transport.onmessage = (message) => seen.push(message);
  transport.open();
  const text = "é".repeat(200_000);
  transport.send({
    id: 2,
    method: "Target.sendMessageToTarget",
    params: { message: JSON.stringify({ id: 1, params: { text } }) },
  });
  await expect
    .poll(() => seen.map(({ id, method }) => id ?? method))
    .toEqual(["Target.targetCreated", 2, "Target.dispatchMessageFromTarget"]);
  expect(JSON.parse(seen[2].params.message).result.text === text).toBe(true);
  expect(Math.max(...frames)).toBeLessThan(128 * 1024);
  transport.close();
});
