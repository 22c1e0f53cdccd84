import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import type { ConnectOverCDPTransport } from "playwright-core";
import { WebSocket } from "ws";

const ANSWER_MS = 3000;
const MAX_MESSAGE_BYTES = 512 * 1024 * 1024;

/** Reads a page of a loopback port. Not `fetch`, which may be set to use a proxy, and which refuses some ports. */
export function readPage(port: number, path: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, path, agent: false, signal: AbortSignal.timeout(ANSWER_MS) };
    get(options, (response) => text(response).then(resolve, reject)).on("error", reject);
  });
}

/** A socket for Playwright to talk over. `inspect` sees each message first, and may change it. */
export async function openTransport<Message extends object>(
  port: number,
  path: string,
  inspect: (message: Message) => void = () => {},
): Promise<Required<Pick<ConnectOverCDPTransport, "open">> & ConnectOverCDPTransport> {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, {
    perMessageDeflate: false,
    maxPayload: MAX_MESSAGE_BYTES,
    handshakeTimeout: 10 * ANSWER_MS,
    // Playwright expects the promises that one message settles to run before the next message.
    allowSynchronousEvents: false,
  });
  // WebKit speaks first, before Playwright listens.
  let early: (() => void)[] | undefined = [];
  const inTurn = (deliver: () => void) => void (early ? early.push(deliver) : deliver());
  const transport: Awaited<ReturnType<typeof openTransport>> = {
    open() {
      const waiting = early ?? [];
      early = undefined;
      for (const deliver of waiting) deliver();
    },
    send: (message) => socket.send(JSON.stringify(message)),
    close: () => socket.terminate(),
  };
  socket.on("error", () => {}).on("close", () => inTurn(() => transport.onclose?.()));
  socket.on("message", (data) => {
    let message: Message;
    try {
      message = JSON.parse(String(data));
      inspect(message);
    } catch {
      return socket.terminate();
    }
    inTurn(() => transport.onmessage?.(message));
  });
  await once(socket, "open");
  return transport;
}
