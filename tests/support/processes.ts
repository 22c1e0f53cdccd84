import { execFileSync } from "node:child_process";

/** The ids of a process's descendants, with their command lines. */
export function descendants(pid: number) {
  const rows = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).trim().split("\n");
  const all = rows
    .map((row) => /(\d+)\s+(\d+)\s+(.*)/.exec(row))
    .map(([, id, parent, command]) => ({ pid: Number(id), parent: Number(parent), command }));
  const below = (id) => all.filter(({ parent }) => parent === id).flatMap((child) => [child, ...below(child.pid)]);
  return below(pid).filter(({ command }) => !command.startsWith("ps "));
}

/** A process that has ended and that nobody has waited for yet does not count. */
export function isRunning(pid: number) {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" })
      .trim()
      .startsWith("Z");
  } catch {
    return false;
  }
}

export const NO_PS = [
  process.platform === "win32",
  "Other system: Windows has no ps, and no signals to send.",
] as const;
