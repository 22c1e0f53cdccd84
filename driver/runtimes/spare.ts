/** The next launch's process, started while this one's test runs. Its agent waits, before any code of the app. */
import type { Place, Spawned } from "../core/runtime.ts";
import { Cleanup } from "../host/cleanup.ts";
import { temporaryFolder } from "../host/files.ts";
import { whileWarm } from "../host/shared.ts";

export interface Spare extends Spawned {
  folder: string;
  cleanup: Cleanup;
}

let waiting: (Spare & { key: string }) | undefined;
let lastKey: string | undefined;

/** `key` stands for all that went into the process. A spare with another key, or one that has died, is thrown away. */
export async function takeSpare(key: string | undefined): Promise<Spare | undefined> {
  const spare = waiting;
  waiting = undefined;
  const { exitCode, signalCode } = spare?.child.process ?? {};
  if (spare?.key === key && exitCode === null && signalCode === null) return spare;
  await spare?.cleanup.run();
  return undefined;
}

/** Starts one only after two launches in a row were alike, so that a single test does not pay for it. */
export function startSpare(key: string, spawn: (place: Pick<Place, "folder" | "cleanup">) => Spawned): void {
  const repeats = key === lastKey;
  lastKey = key;
  if (!repeats || waiting || !whileWarm(dropSpare)) return;
  const cleanup = new Cleanup();
  try {
    const folder = temporaryFolder(cleanup);
    waiting = { key, folder, cleanup, ...spawn({ folder, cleanup }) };
  } catch {
    // The next launch meets the same trouble, and reports it.
    void cleanup.run();
  }
}

const dropSpare = () => takeSpare(undefined);
