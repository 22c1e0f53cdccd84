/** The files behind `views://` and `appdata://`. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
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
    const [, host = "", path = ""] = /^\w+:\/\/([^/?#]*)([^?#]*)/.exec(url) ?? [];
    const isData = /^appdata:/i.test(url);
    if (isData && /%(?:2f|5c)/i.test(path)) return undefined;
    // Chromium puts a host in lower case.
    const folder = existsSync(join(root, host))
      ? host
      : readdirSync(root).find((name) => name.toLowerCase() === host.toLowerCase());
    const file = join(root, folder ?? host, decodeURIComponent(path)).replace(/[\\/]$/, "");
    if (!isInside(root, file) || !statSync(file).isFile()) return undefined;
    // What an app keeps among its data may be a link that leads out.
    if (isData && !isInside(realpathSync(root), realpathSync(file))) return undefined;
    return { type: mime.getType(file) ?? "application/octet-stream", body: readFileSync(file) };
  } catch {
    return undefined;
  }
}

/**
 * On Linux the native library sends no CORS header, so one `views://` host cannot `fetch` from another. CEF refuses
 * it module scripts and fonts as well, which are the requests that carry an origin.
 */
export function refusesOtherHost(
  renderer: "cef" | "native",
  resourceType: string,
  { url, headers }: { url: string; headers: Record<string, string> },
): boolean {
  if (process.platform !== "linux" || resourceType === "Document" || /^appdata:/i.test(url)) return false;
  const from = resourceType === "XHR" ? headers.Referer : renderer === "cef" ? headers.Origin : undefined;
  return from !== undefined && from.split("/")[2] !== url.split("/")[2];
}
