import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readlinkSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { SetupError } from "../utils/errors.ts";
import { readProc } from "./kill.ts";

/** A loopback port that nothing listens on: `wanted`, or any. */
export async function freePort(wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, "127.0.0.1");
  await once(probe, "listening").catch((error) => {
    throw new SetupError(`Port ${wanted} cannot be used (${error.code}). Leave out "port" to get a free one.`);
  });
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Whether one of these processes listens on a port. */
export function listensOn(pids: number[], port: number): boolean {
  if (process.platform === "linux") {
    const rows = (readProc("net/tcp") + readProc("net/tcp6")).split("\n").map((row) => row.trim().split(/\s+/));
    const listening = rows.filter(
      ([, local = "", , state]) => state === "0A" && Number(`0x${local.slice(-4)}`) === port,
    );
    const sockets = listening.map((row) => `socket:[${row[9]}]`);
    return pids.flatMap(openFiles).some((file) => sockets.includes(file));
  }
  const output = (program: string, ...args: string[]) => spawnSync(program, args, { encoding: "utf8" }).stdout ?? "";
  const found =
    process.platform === "win32"
      ? output("netstat", "-ano").matchAll(new RegExp(`:${port}\\s+\\S+:0\\s.*?(\\d+)\\s*$`, "gm"))
      : output("lsof", "-nPt", `-iTCP:${port}`, "-sTCP:LISTEN").matchAll(/(\d+)/g);
  return [...found].some(([, pid]) => pids.includes(Number(pid)));
}

/** Each may be closed, and the process may end, while they are read. */
function openFiles(pid: number): string[] {
  const orNone = (read: () => string[]) => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  const folder = `/proc/${pid}/fd`;
  return orNone(() => readdirSync(folder)).flatMap((fd) => orNone(() => [readlinkSync(`${folder}/${fd}`)]));
}
