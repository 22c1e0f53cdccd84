/** The next launch's process, started while this one's test runs. Its agent waits, before any code of the app. */
import type { Place, Spawned } from "../core/runtime.ts";
import { Cleanup } from "../host/cleanup.ts";
import { temporaryFolder } from "../host/files.ts";
import { whileWarm } from "../host/shared.ts";

export interface Spare extends Pick<Place, "folder" | "cleanup"> {
  spawned: Spawned;
}

let waiting: { key: string; cleanup: Cleanup; started: Promise<Spare | undefined> } | undefined;
let lastKey: string | undefined;

/** `key` stands for all that went into the process. A spare with another key, or one that has died, is thrown away. */
export async function takeSpare(key: string | undefined): Promise<Spare | undefined> {
  const last = waiting;
  waiting = undefined;
  const spare = await last?.started;
  if (spare && last?.key === key && ((await spare.spawned.stillFits?.()) ?? true)) {
    const { exitCode, signalCode } = spare.spawned.child.process;
    if (exitCode === null && signalCode === null) return spare;
  }
  await last?.cleanup.run();
  return undefined;
}

/** Starts one only after two launches in a row were alike, so that a single test does not pay for it. */
export function startSpare(
  keyNow: () => string,
  spawn: (place: Omit<Spare, "spawned">) => Spawned | Promise<Spawned>,
): void {
  const key = keyNow();
  const repeats = key === lastKey;
  lastKey = key;
  if (!repeats || waiting || !whileWarm(dropSpare)) return;
  const cleanup = new Cleanup();
  const start = async () => {
    const place = { folder: temporaryFolder(cleanup), cleanup };
    const spawned = await spawn(place);
    cleanup.add(() => spawned.child.kill());
    spawned.child.holdOutput();
    // The test has gone on meanwhile, and may undo its change before the next one begins.
    return keyNow() === key ? { ...place, spawned } : undefined;
  };
  // The next launch meets the same trouble, and reports it.
  waiting = { key, cleanup, started: start().catch(() => undefined) };
}

const dropSpare = () => takeSpare(undefined);
