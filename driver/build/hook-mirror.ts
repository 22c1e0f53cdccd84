/**
 * Electrobun builds into the project's `build/`, and a hook may look for the app there. Such a hook runs in a mirror of
 * the project whose `build/` holds the app under test, so that the developer's own build is neither needed nor changed.
 */
import * as fs from "node:fs";
import { basename, dirname, join, parse, relative } from "node:path";
import { isInside } from "../host/files.ts";
import { removeTree } from "../host/kill.ts";
import { buildFolderOf, type Project } from "./project.ts";

const MAX_COPIED_BYTES = 1024 * 1024;
const A_BUILD = /^(?:dev|canary|stable)-(?:linux|macos|win)-\w+$/;

/** A hook that takes the app's place from Electrobun, and names no build folder itself, runs in the project. */
export function needsMirror(project: Project, script: string): boolean {
  const source = fs.readFileSync(script, "utf8");
  const name = basename(dirname(buildFolderOf(project))).replace(/\W/g, "\\$&");
  return !source.includes("ELECTROBUN_BUILD_DIR") || new RegExp(`["'\`/\\\\]${name}["'\`/\\\\]`).test(source);
}

/** Runs `work` while `out` lies in the mirror. `inMirror` gives the place that a real path has there. */
export async function withMirror(
  project: Project,
  script: string,
  out: string,
  work: (inMirror: (path: string) => string) => Promise<void>,
): Promise<void> {
  const [top, build] = [fs.mkdtempSync(`${out}-`), buildFolderOf(project)];
  const inMirror = (path: string) => join(top, relative(parse(path).root, path));
  /** The folders that lead to the script or the build. All else in them is a link, or a copy with its time of change. */
  const opened = new Map<string, Map<string, number | "link">>();
  const open = (folder: string) => {
    if (opened.has(folder)) return;
    if (dirname(folder) !== folder) open(dirname(folder));
    fs.mkdirSync(inMirror(folder), { recursive: true });
    const entries = new Map<string, number | "link">();
    opened.set(folder, entries);
    for (const name of namesIn(folder)) {
      const path = join(folder, name);
      if ([script, build].some((goal) => isInside(path, dirname(goal))) || isBuild(path)) continue;
      const made = mirror(path, inMirror(path), isInside(project.folder, path) || folder === dirname(script));
      if (made) entries.set(name, made);
    }
  };
  const isBuild = (path: string) => dirname(path) === dirname(build) && A_BUILD.test(basename(path));
  try {
    for (const goal of [script, build]) open(dirname(goal));
    fs.renameSync(out, inMirror(build));
    await work(inMirror);
  } finally {
    if (fs.existsSync(inMirror(build))) fs.renameSync(inMirror(build), out);
    // What the hook has written beside the app belongs to the project.
    for (const [folder, entries] of opened) {
      for (const name of namesIn(inMirror(folder))) {
        const path = join(folder, name);
        const stats = fs.lstatSync(inMirror(path));
        const isAsMade = entries.get(name) === (stats.isSymbolicLink() ? "link" : stats.mtimeMs);
        if (!isAsMade && !opened.has(path)) fs.cpSync(inMirror(path), path, { recursive: true });
      }
    }
    removeTree(top);
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** A script finds its neighbours from its real path, so those are copied. */
function mirror(source: string, target: string, isNear: boolean): number | "link" | undefined {
  try {
    const stats = fs.statSync(source);
    if (stats.isFile() && isNear && (stats.size <= MAX_COPIED_BYTES || process.platform === "win32")) {
      fs.copyFileSync(source, target);
      return fs.statSync(target).mtimeMs;
    }
    fs.symlinkSync(source, target, stats.isDirectory() ? "junction" : "file");
    return "link";
  } catch {
    // It is not this user's to read, or Windows links no files for this user.
    return undefined;
  }
}
