import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Ends a process that was started in a group of its own, with all that it started. */
export function killTree(pid: number): void {
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    else process.kill(-pid, "SIGKILL");
  } catch {
    // Nothing of it is left.
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

const REMOVE_MS = 3000;

/**
 * Retries, because a process that was just killed may still write or hold a file. Node's own retries would multiply
 * with each level of folders.
 */
export function removeTree(path: string): void {
  for (const end = Date.now() + REMOVE_MS; ; Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)) {
    try {
      rmSync(path, { recursive: true, force: true });
      return;
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/**
 * The processes that an app has started, however they detached. They are known by what they inherit from it: a TMPDIR in
 * `folder`, which is private to one launch. Windows does not show a process's environment.
 */
export function processesOf(folder: string): number[] {
  const mark = `TMPDIR=${join(folder, "tmp")}`;
  if (process.platform === "linux") {
    const inherits = (pid: string) => readProc(`${pid}/environ`).split("\0").includes(mark);
    return readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) && inherits(name) ? Number(name) : []));
  }
  if (process.platform !== "darwin") return [];
  const { stdout } = spawnSync("ps", ["-xEww", "-o", "pid=,command="], { encoding: "utf8", maxBuffer: 2 ** 28 });
  return (stdout ?? "").split("\n").flatMap((row) => (`${row} `.includes(` ${mark} `) ? Number.parseInt(row, 10) : []));
}

/** Nothing for a process that has ended, or that is another user's. */
export function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** Looks again after each round, because one of them may just have started another. */
export function killProcessesOf(folder: string): void {
  const killed = new Set<number>();
  for (let more = true; more; ) {
    const found = processesOf(folder).filter((pid) => !killed.has(pid));
    for (const pid of found) {
      killed.add(pid);
      try {
        process.kill(pid, "SIGKILL");
      } catch {
        // It has ended by itself.
      }
    }
    more = found.length > 0;
  }
}
