/** WebKitGTK: its inspector server lists the webviews, and each has a connection of its own. */
import type { Browser, Page } from "playwright-core";
import type { LaunchOptions } from "../../core/options.ts";
import { quietly } from "../../playwright/quietly.ts";
import { ATTACH_MS, connectWebKit } from "../../playwright/webkit.ts";
import { relayDialogs } from "../../playwright/webkit-dialogs.ts";
import { readPage } from "../transport.ts";
import { openViewTransport } from "./transport.ts";

const FIRST_PATIENCE_MS = 200;
const LOADING_PATIENCE_MS = 2000;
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

/** How long to wait for a view's first answer. One may have no process yet, a blank one most likely, and is worth a new attempt. */
export function patienceFor(blank: boolean, attempt: number): number {
  return blank
    ? Math.min(FIRST_PATIENCE_MS * 1.5 ** attempt, LAST_PATIENCE_MS)
    : Math.min(LOADING_PATIENCE_MS * 2 ** attempt, ATTACH_MS);
}

/** What WebKitGTK takes from the app's environment and from nowhere else. */
export function webKitEnvironment({
  contextOptions: { timezoneId } = {},
  env,
}: Pick<LaunchOptions, "contextOptions" | "env">): NodeJS.ProcessEnv {
  const { LC_ALL, LC_CTYPE, LANG } = { ...process.env, ...env };
  // It knows "C" for no language, but takes the "C.UTF-8" of most containers for one that is called "C".
  const language = /^C\./.test(LC_ALL || LC_CTYPE || LANG || "") && {
    LC_ALL: undefined,
    LANG: LC_ALL || LANG,
    LC_CTYPE: "C",
  };
  return { ...language, ...(timezoneId && { TZ: timezoneId }) };
}

/** Playwright removes `artifactsDir` when the connection ends. */
export async function connectView(
  port: number,
  path: string,
  artifactsDir: string,
  patience: number,
): Promise<[Page, Browser]> {
  const [page, browser] = await connectWebKit(await openViewTransport(port, path, patience), artifactsDir, LIMIT);
  await quietly(page, () => relayDialogs(page)).catch(async (error) => {
    await quietly(browser, () => browser.close());
    throw error;
  });
  return [page, browser];
}
