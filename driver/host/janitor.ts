import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";

let input: Socket | undefined;

function start(): Socket {
  const script = fileURLToPath(new URL("./janitor-process.js", import.meta.url));
  const env = { ...process.env, NODE_OPTIONS: "" };
  const child = spawn(process.execPath, [script], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    env,
    windowsHide: true,
  });
  child.unref();
  const stdin = child.stdin as Socket;
  stdin.on("error", () => {}).unref?.();
  return stdin;
}

/**
 * Has a process group (a number) or a folder (a string) removed even if this process is killed outright. Returns
 * the function that takes it off the list.
 */
export function guard(item: number | string): () => void {
  input ??= start();
  const send = (add: boolean) => void input?.write(`${JSON.stringify([add, item])}\n`);
  send(true);
  return () => send(false);
}
