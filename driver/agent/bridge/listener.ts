/**
 * A Worker that hears the pages and holds the bridge's socket. It never calls into the library's main thread, which
 * could keep it waiting: 1.x frees a page's message after a second, read or not.
 */
import { connect } from "node:net";
import { BRIDGE_EVENT } from "../../protocol/bridge.ts";
import { frame, LineReader, MAX_MESSAGE_BYTES } from "../../protocol/framing.ts";
import { ffi, type Pointer, readText } from "../core/memory.ts";
import { threadsafe } from "../core/threadsafe.ts";
import { hearMacCrashes } from "./crashes.ts";
import type { Start } from "./start.ts";
import { ViewTable } from "./table.ts";

declare const self: Worker;

const caller = new Worker(new URL("./caller.js", import.meta.url).href);

/** The detail of a message that is meant for the bridge, be it genuine or not. */
function detailOf(message: string): string | undefined {
  if (!message.includes(BRIDGE_EVENT)) return undefined;
  try {
    const { eventName, detail } = JSON.parse(message).payload;
    return eventName === BRIDGE_EVENT ? String(detail) : undefined;
  } catch {
    return undefined;
  }
}

self.onmessage = ({ data }: MessageEvent<Start>) => {
  const { socket: address, token, key } = data.settings;
  const { callbacks } = new ViewTable(data.memory);
  // The main channel ends an app that has lost its driver.
  const socket = connect(address).on("error", () => {});
  const reader = new LineReader();
  socket.write(frame(token));
  socket.on("data", (chunk: Buffer) => {
    for (const line of reader.read(chunk)) caller.postMessage(line);
  });
  caller.postMessage(data);
  caller.onmessage = (reply: MessageEvent<string>) => socket.write(reply.data);

  if (process.platform === "darwin") hearMacCrashes((id) => socket.write(frame({ call: "viewCrashed", args: [id] })));

  const core = data.core ? ffi.dlopen(data.core, { releaseRuntimeCallbackPayload: { args: ["ptr"] } }) : undefined;
  let toSdk: CallableFunction | undefined;
  const hear = (id: number, message: Pointer) => {
    const detail = detailOf(readText(message));
    if (detail === undefined) {
      toSdk ??= ffi.CFunction({ ptr: Number(Atomics.load(callbacks, 1)) as Pointer, args: ["u32", "ptr"] });
      return void toSdk(id, message);
    }
    core?.symbols.releaseRuntimeCallbackPayload(message);
    // The id is the library's word, so a page can speak only for its own webview.
    if (!detail.startsWith(key)) return;
    const line = `${JSON.stringify({ call: "fromView", args: [id, detail.slice(key.length)] })}\n`;
    if (Buffer.byteLength(line) <= MAX_MESSAGE_BYTES) socket.write(line);
  };
  Atomics.store(callbacks, 0, BigInt(threadsafe(hear, ["u32", "ptr"])));
  Atomics.notify(callbacks, 0);
};
