/** WebKitGTK: its inspector server lists the webviews, and each has a connection of its own. */
import type { LaunchOptions } from "../../core/options.ts";
import { ATTACH_MS } from "../../playwright/webkit.ts";
import { readPage } from "../transport.ts";

const FIRST_PATIENCE_MS = 200;
const LOADING_PATIENCE_MS = 2000;
const LAST_PATIENCE_MS = 5000;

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
  // A desktop's input method would take the driver's keys, and give them back later or not at all.
  return { GTK_IM_MODULE: "gtk-im-context-simple", ...language, ...(timezoneId && { TZ: timezoneId }) };
}
