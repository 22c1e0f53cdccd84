/** WebKitGTK: its inspector server lists the webviews, and each has a connection of its own. */
import type { Browser, Page } from "playwright-core";
import { ATTACH_MS, connectWebKit } from "../playwright/webkit.ts";
import { readPage } from "./transport.ts";
import { openViewTransport } from "./webkit-transport.ts";

const FIRST_PATIENCE_MS = 200;
const LAST_PATIENCE_MS = 5000;
const LIMIT = `WebKitGTK's inspector cannot do this. Run the test on a CEF build, or with runtime: "headless".`;

/** The socket path of each open webview, and whether it is still blank. */
export async function listViews(port: number): Promise<Map<string, { blank: boolean }>> {
  const rows = (await readPage(port, "/")).split("<tr>");
  return new Map(
    rows.flatMap((row) => {
      const path = /'(\/socket\/\d+\/\d+\/WebPage)'/.exec(row)?.[1];
      return path ? [[path, { blank: /class="targeturl">(?:about:blank)?</.test(row) }] as const] : [];
    }),
  );
}

/** How long to wait for a view's first answer. A blank one may have no process yet, and is worth a new attempt soon. */
export function patienceFor(blank: boolean, attempt: number): number {
  return blank ? Math.min(FIRST_PATIENCE_MS * 1.5 ** attempt, LAST_PATIENCE_MS) : ATTACH_MS;
}

/** Playwright removes `artifactsDir` when the connection ends. */
export async function connectView(
  port: number,
  path: string,
  artifactsDir: string,
  patience: number,
): Promise<[Page, Browser]> {
  return connectWebKit(await openViewTransport(port, path, patience), artifactsDir, LIMIT);
}
