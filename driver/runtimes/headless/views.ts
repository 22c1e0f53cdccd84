/** The files behind `views://`. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import mime from "mime";
import { isInside } from "../../host/files.ts";

/** Where the SDK sends a webview that has `html`. */
export const INTERNAL_PAGE = "views://internal/index.html";

export interface ViewFile {
  type: string;
  body: Buffer;
}

export function readView(root: string, url: string): ViewFile | undefined {
  try {
    const [, host = "", path = ""] = /^views:\/\/([^/?#]*)([^?#]*)/i.exec(url) ?? [];
    // Chromium puts a host in lower case.
    const folder = existsSync(join(root, host))
      ? host
      : readdirSync(root).find((name) => name.toLowerCase() === host.toLowerCase());
    const file = join(root, folder ?? host, decodeURIComponent(path)).replace(/[\\/]$/, "");
    if (!isInside(root, file) || !statSync(file).isFile()) return undefined;
    return { type: mime.getType(file) ?? "application/octet-stream", body: readFileSync(file) };
  } catch {
    return undefined;
  }
}
