import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { guard } from "./janitor.ts";
import { isAlive, removeTree } from "./kill.ts";

/** Where Bun, the browser and builds are kept. */
export function cachePath(...parts: string[]): string {
  const { ELECTROBUN_DRIVER_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (ELECTROBUN_DRIVER_CACHE) return resolve(ELECTROBUN_DRIVER_CACHE, ...parts);
  const bases: Record<string, string | undefined> = {
    win32: LOCALAPPDATA,
    darwin: join(homedir(), "Library", "Caches"),
    linux: XDG_CACHE_HOME,
  };
  return join(bases[process.platform] || join(homedir(), ".cache"), "electrobun-driver", ...parts);
}

let lastClaim = 0;

/** Runs `work` while no other process or call holds the lock `path`. The lock of a dead process is taken over. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const name = `${process.pid}-${++lastClaim}`;
  const claim = `${path}.${name}`;
  mkdirSync(claim, { recursive: true });
  writeFileSync(join(claim, name), "");
  const unguard = [guard(claim), guard(join(path, name))];
  // Renaming a folder onto one that holds a file fails, so exactly one claim wins.
  while (!succeeds(() => renameSync(claim, path))) {
    succeeds(() => {
      const dead = readdirSync(path).filter((holder) => !isAlive(Number.parseInt(holder, 10)));
      for (const holder of dead) rmSync(join(path, holder));
      rmdirSync(path);
    });
    await delay(20);
  }
  try {
    return await work();
  } finally {
    rmSync(join(path, name), { force: true });
    succeeds(() => rmdirSync(path));
    for (const release of unguard) release();
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Makes the folder `path` once, whole or not at all. */
export async function makeOnce(path: string, fill: (folder: string) => Promise<void>): Promise<string> {
  if (existsSync(path)) return path;
  mkdirSync(dirname(path), { recursive: true });
  await withLock(`${path}.lock`, async () => {
    if (existsSync(path)) return;
    const partial = `${path}.partial`;
    removeTree(partial);
    mkdirSync(partial);
    try {
      await fill(partial);
      renameSync(partial, path);
    } finally {
      removeTree(partial);
    }
  });
  return path;
}
