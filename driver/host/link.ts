/** Peers on local sockets. */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { frame, LineReader } from "../protocol/framing.ts";
import { Peer } from "../protocol/peer.ts";
import type { Cleanup } from "./cleanup.ts";

/** `closed` is the error of a command once the other end has gone. */
export function peerOn<Update>(socket: Socket, closed = "The run has ended. Restart it to have an app again.") {
  const peer = new Peer<Update>((message) => socket.write(frame(message)));
  const reader = new LineReader();
  socket.on("data", (chunk) => {
    for (const line of reader.read(chunk)) peer.receive(JSON.parse(line));
  });
  socket.on("error", () => {}).on("close", () => peer.close(closed));
  return peer;
}

/** Listens on a Unix socket in a private folder or, on Windows, a named pipe that cannot be guessed. Returns its address. */
export async function listenIn(
  folder: string,
  name: string,
  cleanup: Cleanup,
  accept: (socket: Socket, stopListening: () => void) => void,
): Promise<string> {
  const pipe = `\\\\.\\pipe\\electrobun-driver-${randomBytes(16).toString("hex")}`;
  const address = process.platform === "win32" ? pipe : join(folder, name);
  const stop = () => void server.close();
  const server = createServer((socket) => accept(socket, stop));
  cleanup.add(stop);
  await once(server.listen(address), "listening");
  return address;
}
