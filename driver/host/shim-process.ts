/** Runs in the place of a program that a script has routed: `shim-process.js SOCKET PROGRAM ARGS…`. */
import { spawn } from "node:child_process";
import { connect } from "node:net";
import { constants } from "node:os";
import { delimiter } from "node:path";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";

/** The first line that the driver gets. The only other is the standard input, in base64, if it asks. */
export interface ShimCall {
  program: string;
  args: string[];
  cwd: string;
}

export type ShimOrder =
  { is: "read" } | { is: "exit"; stdout: string; stderr: string; code: number } | { is: "run"; shims: string };

const [address = "", program = "", ...args] = process.argv.slice(2);
const socket = connect(address);
const say = (what: ShimCall | string) => socket.write(`${JSON.stringify(what)}\n`);
let input: Buffer | undefined;

function runReal(shims: string): void {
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

// It stays so if the driver goes away without an answer.
process.exitCode = 1;
say({ program, args, cwd: process.cwd() });
for await (const line of createInterface({ input: socket })) {
  const order: ShimOrder = JSON.parse(line);
  if (order.is === "read") {
    input = await buffer(process.stdin);
    say(input.toString("base64"));
  } else if (order.is === "run") runReal(order.shims);
  else {
    process.stdout.write(Buffer.from(order.stdout, "base64"));
    process.stderr.write(Buffer.from(order.stderr, "base64"));
    process.exitCode = order.code;
  }
}
