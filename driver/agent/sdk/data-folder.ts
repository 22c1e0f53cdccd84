import { homedir } from "node:os";
import { join } from "node:path";

/** Where Electrobun installs an app and keeps its data: `Utils.paths.userData`. */
export function dataFolderOf({ identifier, channel }: { identifier: string; channel: string }): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  const roots: Record<string, string> = {
    darwin: join(homedir(), "Library", "Application Support"),
    win32: LOCALAPPDATA || join(homedir(), "AppData", "Local"),
  };
  return join(roots[process.platform] ?? (XDG_DATA_HOME || join(homedir(), ".local", "share")), identifier, channel);
}
