/** How Playwright's runner and its worker reach the `debug` command. */
import type { Socket } from "node:net";
import { frame, LineReader } from "../../driver/protocol/framing.ts";
import { Peer } from "./peer.ts";
import type { StepMark } from "./state.ts";

/** The debugger's part of the run's plan. */
export interface DebugPlan {
  /** The sockets of the command. */
  runner: string;
  worker: string;
  /** The folder for pictures. A terminal has none. */
  pictures?: string;
  /** A file with an optional line, or an id, a name or a title. Without one the app is driven by hand. */
  target?: string;
  /** Which of the matching tests to run. */
  test: number;
  /** The step of the first pause, if that is not the first one. */
  until?: StepMark;
  /** The test that the runner has chosen. */
  testId?: string;
}

export function peerOn(socket: Socket): Peer {
  const peer = new Peer((message) => socket.write(frame(message)));
  const reader = new LineReader();
  socket.on("data", (chunk) => {
    for (const line of reader.read(chunk)) peer.receive(JSON.parse(line));
  });
  socket.on("error", () => {});
  socket.on("close", () => peer.close("The run has ended. Restart it to have an app again."));
  return peer;
}
