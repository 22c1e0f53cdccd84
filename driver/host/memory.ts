import { readdirSync } from "node:fs";
import { run } from "./command.ts";
import { readProc } from "./kill.ts";

type Row = [pid: number, parent: number, kibibytes: number];

const ON_WINDOWS =
  'Get-CimInstance Win32_Process | % { "$($_.ProcessId) $($_.ParentProcessId) $($_.WorkingSetSize -shr 10)" }';

async function processes(): Promise<Row[]> {
  if (process.platform === "linux") {
    const parentOf = (pid: string) => Number(/^PPid:\s*(\d+)/m.exec(readProc(`${pid}/status`))?.[1]);
    return readdirSync("/proc").flatMap((pid): Row[] => (/^\d+$/.test(pid) ? [[Number(pid), parentOf(pid), 0]] : []));
  }
  const listing = await (process.platform === "win32"
    ? run("Listing processes", "powershell", ["-NoProfile", "-Command", ON_WINDOWS])
    : run("Listing processes", "ps", ["-axo", "pid=,ppid=,rss="]));
  return listing.split("\n").map((line) => line.trim().split(/\s+/).map(Number) as Row);
}

/** The proportional set size, in which a page that several processes share counts once. */
const pssOf = (pid: number) => Number(/^Pss:\s*(\d+)/m.exec(readProc(`${pid}/smaps_rollup`))?.[1] ?? 0);

/** The bytes that a process and all its descendants hold. */
export async function memoryOf(root: number): Promise<number> {
  const rows = await processes();
  const tree = new Set(rows.filter(([pid]) => pid === root));
  for (const [pid] of tree) for (const row of rows) if (row[1] === pid) tree.add(row);
  const total = [...tree].reduce((sum, [pid, , size]) => sum + (process.platform === "linux" ? pssOf(pid) : size), 0);
  if (!(total > 0)) throw new Error(`The system does not tell the memory of process ${root}.`);
  return total * 1024;
}
