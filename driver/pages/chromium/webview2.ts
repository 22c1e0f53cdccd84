/** WebView2: each partition has a browser process of its own, which writes the port that it chose into its folder. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The deepest is IDENTIFIER/CHANNEL/WebView2/Partitions/NAME. */
const MAX_DEPTH = 5;

/** The variable may replace the arguments that Electrobun gives, so they are repeated. */
export const WEBVIEW2_ARGUMENTS = [
  "--disable-features=msWebOOUI,msPdfOOUI,msSmartScreenProtection",
  "--allow-insecure-localhost",
  "--disable-web-security",
];

let elevated: boolean | undefined;

/** From version 150 WebView2 ignores the variable in an elevated process, such as one on GitHub's runners. */
export function isElevated(): boolean {
  if (process.platform !== "win32") return false;
  // By its path, because Git's shell has a whoami of its own. The labels are those of high and of system integrity.
  const whoami = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "whoami.exe");
  elevated ??= /S-1-16-(?:12288|16384)\b/.test(
    spawnSync(whoami, ["/groups"], { windowsHide: true }).stdout?.toString() ?? "",
  );
  return elevated;
}

export function portFiles(folder: string, depth = 0): string[] {
  if (depth > MAX_DEPTH || !existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory() || entry.name === "CEF") return [];
    const path = join(folder, entry.name);
    return entry.name === "EBWebView"
      ? [join(path, "DevToolsActivePort")].filter(existsSync)
      : portFiles(path, depth + 1);
  });
}

/** The DevTools endpoints of the browser processes that keep their data under `localAppData`. */
export function listEndpoints(localAppData: string): { port: number; path: string }[] {
  return portFiles(localAppData).flatMap((file) => {
    const [, port, path] = /^(\d+)\r?\n(\/\S+)/.exec(readFileSync(file, "utf8")) ?? [];
    return path ? { port: Number(port), path } : [];
  });
}
