import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import type { ConnectOverCDPTransport } from "playwright-core";

const ANSWER_MS = 3000;
const MAX_MESSAGE_BYTES = 512 * 1024 * 1024;

/** Reads a page of a loopback port. Not `fetch`, which may be set to use a proxy, and which refuses some ports. */
export function readPage(port: number, path: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, path, agent: false, signal: AbortSignal.timeout(ANSWER_MS) };
    get(options, (response) => text(response).then(resolve, reject)).on("error", reject);
  });
}

export type Transport = ConnectOverCDPTransport & { open(): void };

/** What one renderer's server needs beyond a plain exchange of JSON. */
export interface Quirks<Message> {
  /** Sees each message first, and returns those to deliver in its place. */
  received(message: Message, transport: Transport): Message[];
  /** The longest frame that the server takes. A longer message is sent in several. */
  frameBytes?: number;
}

/** A socket for Playwright to talk over. What arrives before `open()` is kept until then. */
export async function openTransport<Message extends object>(
  port: number,
  path: string,
  { received, frameBytes = MAX_MESSAGE_BYTES }: Quirks<Message>,
): Promise<Transport> {
  // A run on `headless` needs none.
  const { WebSocket } = await import("ws");
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, {
    perMessageDeflate: false,
    maxPayload: MAX_MESSAGE_BYTES,
    handshakeTimeout: 10 * ANSWER_MS,
    // Playwright expects the promises that one message settles to run before the next message.
    allowSynchronousEvents: false,
  });
  let early: (() => void)[] | undefined = [];
  const inTurn = (deliver: () => void) => void (early ? early.push(deliver) : deliver());
  const transport: Transport = {
    open() {
      const waiting = early ?? [];
      early = undefined;
      for (const deliver of waiting) deliver();
    },
    send(message) {
      const bytes = Buffer.from(JSON.stringify(message));
      for (let start = 0; start < bytes.length; start += frameBytes) {
        const end = start + frameBytes;
        socket.send(bytes.subarray(start, end), { binary: false, fin: end >= bytes.length });
      }
    },
    close: () => socket.terminate(),
  };
  socket.on("error", () => {}).on("close", () => inTurn(() => transport.onclose?.()));
  socket.on("message", (data) => {
    let messages: Message[];
    try {
      messages = received(JSON.parse(String(data)), transport);
    } catch {
      return socket.terminate();
    }
    for (const message of messages) inTurn(() => transport.onmessage?.(message));
  });
  await once(socket, "open");
  return transport;
}
