/** Runs in the place of a program that a script has routed: `shim-process.js SOCKET PROGRAM ARGS…`. */
import { spawn } from "node:child_process";
import { connect } from "node:net";
import { constants } from "node:os";
import { delimiter } from "node:path";
import { buffer } from "node:stream/consumers";
import { peerOn } from "./link.ts";

/** What the driver is asked about. Before it answers, it may ask for the standard input. Bytes are in base64. */
export interface ShimCall {
  program: string;
  args: string[];
  cwd: string;
}

export type ShimOrder = { is: "exit"; stdout: string; stderr: string; code: number } | { is: "run"; shims: string };

const [address = "", program = "", ...args] = process.argv.slice(2);
const socket = connect(address);
const peer = peerOn(socket, "The driver has gone without an answer.");
let reading: Promise<Buffer> | undefined;

function giveUp({ message }: Error): never {
  console.error(`${program}: ${message}`);
  process.exit(1);
}

function runReal(shims: string, input?: Buffer): void {
  const PATH = process.env.PATH?.split(delimiter)
    .filter((folder) => folder !== shims)
    .join(delimiter);
  const child = spawn(program, args, { stdio: [input ? "pipe" : 0, 1, 2], env: { ...process.env, PATH } });
  child.stdin?.on("error", () => {}).end(input);
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal as NodeJS.Signals]));
  child.on("error", ({ message }) => {
    console.error(`${program}: ${message}`);
    process.exit(127);
  });
}

peer.onCommand = async () => {
  reading = buffer(process.stdin);
  return (await reading).toString("base64");
};
const order = (await peer.command("run", [{ program, args, cwd: process.cwd() }]).catch(giveUp)) as ShimOrder;
const input = await reading;
// The answer with the input goes first.
setImmediate(() => socket.end());
if (order.is === "run") runReal(order.shims, input);
else {
  process.stdout.write(Buffer.from(order.stdout, "base64"));
  process.stderr.write(Buffer.from(order.stderr, "base64"));
  process.exitCode = order.code;
}
