import { randomBytes } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "../utils/errors.ts";

/** Writes all of `content` or nothing: a reader, a crash and a full disk each find the old file or the new one. */
export function saveAtomically(path: string, content: Buffer | string): void {
  const draft = join(dirname(path), `.${randomBytes(6).toString("hex")}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content, { flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw writeError(path, error);
  }
}

export function writeError(path: string, error: unknown): Error {
  const isFull = ["ENOSPC", "EDQUOT"].includes((error as NodeJS.ErrnoException).code ?? "");
  return new Error(`Could not write ${path}: ${isFull ? "the disk is full" : messageOf(error)}.`, { cause: error });
}
