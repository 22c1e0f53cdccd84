import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Cleanup } from "../../host/cleanup.ts";

function isHeld(lock: string): boolean {
  try {
    return process.kill(Number(readFileSync(lock, "utf8")), 0);
  } catch {
    return false;
  }
}

/** The folder of a partition's browser profile. Undefined while another launch has it: two browsers would ruin it. */
export function claimProfile(userDataDir: string, partition: string, cleanup: Cleanup): string | undefined {
  const folder = join(userDataDir, ".headless-partitions");
  const profile = join(folder, createHash("sha256").update(partition).digest("hex").slice(0, 16));
  const lock = `${profile}.pid`;
  if (isHeld(lock)) return undefined;
  mkdirSync(folder, { recursive: true });
  writeFileSync(lock, String(process.pid));
  cleanup.add(() => rmSync(lock, { force: true }));
  return profile;
}
