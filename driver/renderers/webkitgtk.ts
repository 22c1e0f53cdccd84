/** WebKitGTK: its inspector server lists the webviews, and each has a connection of its own. */
import { type Browser, type BrowserContext, type Page, type PageScreenshotOptions, webkit } from "playwright-core";
import { quietly } from "../playwright/quietly.ts";
import { readPage } from "./transport.ts";
import { openViewTransport } from "./webkit-transport.ts";

const FIRST_PATIENCE_MS = 200;
const LAST_PATIENCE_MS = 5000;
const ATTACH_MS = 20_000;
const MISSING_EVENTS = ["filechooser", "download", "popup"];
const CONTEXT_LIMITS = [
  "newPage",
  "newCDPSession",
  "grantPermissions",
  "clearPermissions",
  "setGeolocation",
  "setOffline",
  "setHTTPCredentials",
];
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

const refusal = (call: string) => new Error(`${call}: ${LIMIT}`);

/** Playwright would say only "Method not implemented", do nothing, or wait for an event that cannot come. */
function explainLimits(page: Page): void {
  const refuse = (owner: object, label: string, names: string[]) => {
    for (const name of names) Object.assign(owner, { [name]: () => Promise.reject(refusal(`${label}.${name}`)) });
  };
  refuse(page, "page", ["setViewportSize", "pdf"]);
  refuse(page.context(), "browserContext", CONTEXT_LIMITS);

  const { screenshot, waitForEvent } = page as unknown as Record<
    "screenshot" | "waitForEvent",
    (...args: unknown[]) => unknown
  >;
  const limited =
    (original: typeof screenshot, refused: (first: never) => string | false) =>
    (first: unknown, ...rest: unknown[]) => {
      const call = refused(first as never);
      return call ? Promise.reject(refusal(call)) : original.call(page, first, ...rest);
    };
  Object.assign(page, {
    screenshot: limited(screenshot, ({ omitBackground, scale }: PageScreenshotOptions = {}) =>
      omitBackground ? "page.screenshot with omitBackground" : scale === "css" && `page.screenshot with scale: "css"`,
    ),
    waitForEvent: limited(
      waitForEvent,
      (event: string) => MISSING_EVENTS.includes(event) && `page.waitForEvent("${event}")`,
    ),
  });
}

/** Playwright removes `artifactsDir` when the connection ends. */
export async function connectView(
  port: number,
  path: string,
  artifactsDir: string,
  patience: number,
): Promise<[Page, Browser]> {
  const transport = await openViewTransport(port, path, patience);
  try {
    const browser = await quietly(webkit, () => webkit.connectOverCDP(transport, { artifactsDir, timeout: ATTACH_MS }));
    const [page] = (browser.contexts()[0] as BrowserContext).pages();
    if (!page) throw new Error("The webview closed while the driver connected to it.");
    explainLimits(page);
    return [page, browser];
  } catch (error) {
    transport.close();
    throw error;
  }
}
