import type { SpawnOptions } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { SetupError } from "../utils/errors.ts";
import { Child, describeExit } from "./process.ts";

const LIMIT_MS = 10 * 60_000;
const SLOW_MS = 3000;

/** Says on the terminal what is taking long. */
export function progress(text: string): void {
  process.stderr.write(`electrobun-driver: ${text}\n`);
}

/** Runs a command to its end and returns its output. `what` names it in progress and in errors. */
export async function run(what: string, command: string, args: string[], options: SpawnOptions = {}): Promise<string> {
  const child = new Child(command, args, options);
  let late = false;
  const notice = setTimeout(() => progress(`${what} is running…`), SLOW_MS);
  const limit = setTimeout(() => {
    late = true;
    void child.kill();
  }, LIMIT_MS);
  const exit = await child.exited;
  clearTimeout(notice);
  clearTimeout(limit);
  if (exit.code === 0) return child.output.all().join("\n");
  const cause = late ? `did not end within ${LIMIT_MS / 60_000} minutes` : describeExit(exit);
  throw new SetupError(`${what} failed: it ${cause}.${child.tail()}`);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function which(name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).find(isProgram);
}
