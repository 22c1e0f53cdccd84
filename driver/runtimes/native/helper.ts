import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { readJson, replaceFile } from "../../host/files.ts";
import type { BuildJson, Bundle } from "./bundle.ts";

/**
 * On Windows a 1.x app with CEF ends every process named "bun Helper.exe" as it quits, those of other workers too. So
 * the helper of the copy at `root` goes under another name, which a flag of Chromium's makes known.
 */
export function renameHelper({ os, generation, hasCef, bin, resources }: Bundle, root: string): void {
  const [shipped, own] = [join(root, bin, "bun Helper.exe"), join(root, bin, "cef-helper.exe")];
  if (os !== "win" || generation !== 1 || !hasCef || !existsSync(shipped)) return;
  renameSync(shipped, own);
  const file = join(root, resources, "build.json");
  const build = readJson<BuildJson>(file);
  // The library's reader of this file does not undo escapes, such as that of a backslash.
  const chromiumFlags = { ...build.chromiumFlags, "browser-subprocess-path": own.replaceAll("\\", "/") };
  replaceFile(file, JSON.stringify({ ...build, chromiumFlags }));
}
