import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { messageOf, SetupError } from "../utils/errors.ts";
import type { Cleanup } from "./cleanup.ts";
import { guard } from "./janitor.ts";
import { removeTree } from "./kill.ts";

const LINK_FROM_BYTES = 1024 * 1024;
/** A socket's path may have about 100 bytes, and Chromium puts one two levels below this folder. */
const MAX_TEMP_PATH = 32;

/** A folder that only this user can enter, and that is removed however the driver ends. */
export function temporaryFolder(cleanup: Cleanup): string {
  const base = process.platform === "win32" || Buffer.byteLength(tmpdir()) <= MAX_TEMP_PATH ? tmpdir() : "/tmp";
  const folder = fs.realpathSync(fs.mkdtempSync(join(base, "ebd-")));
  const unguard = guard(folder);
  cleanup.add(() => {
    removeTree(folder);
    unguard();
  });
  return folder;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Writes a new file in place of any other, so that a hard link to it is not written through. */
export function replaceFile(path: string, content: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.rmSync(path, { force: true });
  fs.writeFileSync(path, content);
}

export function readJson<T>(path: string): T {
  try {
    return JSON.parse(fs.readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new SetupError(`Could not read ${path}: ${messageOf(error)}`);
  }
}

/**
 * Copies a tree quickly: large files that `mayLink` accepts become hard links. Links within the tree stay within the
 * copy. A file that is there already is replaced, and not written through.
 */
export function copyTree(
  from: string,
  to: string,
  rules: { skip?: string[]; mayLink?(path: string): boolean } = {},
): void {
  const copy = (source: string, target: string): void => {
    if (rules.skip?.includes(source)) return;
    const stats = fs.lstatSync(source);
    if (overlays && !stats.isDirectory()) fs.rmSync(target, { force: true });
    if (stats.isDirectory()) {
      fs.mkdirSync(target, { recursive: true });
      for (const name of fs.readdirSync(source)) copy(join(source, name), join(target, name));
    } else if (stats.isSymbolicLink()) {
      if (!fs.existsSync(source)) return;
      const real = fs.realpathSync(source);
      if (isInside(root, real)) fs.symlinkSync(join(to, relative(root, real)), target);
      else copy(real, target);
    } else if (stats.isFile()) {
      // CEF's locales are small, and many.
      const isLarge = stats.size >= LINK_FROM_BYTES || source.endsWith(".pak");
      if (!(isLarge && rules.mayLink?.(source) && link(source, target)))
        fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    }
  };
  const [root, overlays] = [fs.realpathSync(from), fs.existsSync(to)];
  copy(root, to);
}

/** Whether a file starts as a program or library of Linux, macOS or Windows does. Its mode cannot tell that. */
export function isMachineCode(path: string): boolean {
  const [file, start] = [fs.openSync(path, "r"), Buffer.alloc(4)];
  fs.readSync(file, start);
  fs.closeSync(file);
  return /^(7f454c46|cffaedfe|cafebabe|4d5a)/.test(start.toString("hex"));
}

function link(source: string, target: string): boolean {
  try {
    fs.linkSync(source, target);
    return true;
  } catch {
    return false;
  }
}

export function linkOrCopy(from: string, to: string): void {
  fs.rmSync(to, { force: true });
  if (!link(fs.realpathSync(from), to)) fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
}

/** `folder` and each folder above it. */
export function* upwards(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwards(dirname(folder));
}
