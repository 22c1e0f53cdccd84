/** How Playwright's runner and its worker reach the `debug` command. */
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { basename, join } from "node:path";
import type { Cleanup } from "../../driver/internal.ts";
import { frame, LineReader } from "../../driver/internal.ts";
import { Peer } from "./peer.ts";

/** Names a step in a way that holds for the next run too. */
export interface StepMark {
  place: string;
  /** How many steps of that place come before it. */
  repeat: number;
}

export interface TestName {
  /** Playwright's, which is made of the test's file, project and titles. */
  id: string;
  label: string;
}

/** The debugger's part of the run's plan. */
export interface DebugPlan {
  /** The URL of the module that a worker debugs the chosen test with. */
  module: string;
  /** The sockets of the command. */
  runner: string;
  worker: string;
  /** The folder for pictures. A terminal has none. */
  pictures?: string;
  /** A file with an optional line, or an id, a name or a title. Without one the app is driven by hand. */
  target?: string;
  /** The test to run, wherever it is by now. By default the first that matches. */
  test?: TestName;
  /** The step of the first pause, if that is not the first one. */
  until?: StepMark;
  /** The test that the runner has chosen. */
  testId?: string;
}

export function peerOn<Update>(socket: Socket): Peer<Update> {
  const peer = new Peer<Update>((message) => socket.write(frame(message)));
  const reader = new LineReader();
  socket.on("data", (chunk) => {
    for (const line of reader.read(chunk)) peer.receive(JSON.parse(line));
  });
  socket.on("error", () => {});
  socket.on("close", () => peer.close("The run has ended. Restart it to have an app again."));
  return peer;
}

/** Listens on a socket in a private folder, or on a named pipe, and returns its path. */
export async function listenIn(
  folder: string,
  name: string,
  cleanup: Cleanup,
  accept: (socket: Socket) => void,
): Promise<string> {
  const path = process.platform === "win32" ? `\\\\.\\pipe\\${basename(folder)}-${name}` : join(folder, name);
  const server = createServer(accept);
  await once(server.listen(path), "listening");
  cleanup.add(() => server.close());
  return path;
}
