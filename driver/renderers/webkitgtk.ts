/** WebKitGTK: its inspector server lists the webviews, and each has a connection of its own. */
import { type Browser, type BrowserContext, type Page, webkit } from "playwright-core";
import { quietly } from "../steps.ts";
import { openTransport, readPage } from "./transport.ts";

const ATTACH_MS = 20_000;
const UNSUPPORTED = /Method not implemented\.?|Not supported$|css screenshots are not implemented/m;
const LIMIT = `WebKitGTK's inspector cannot do this. Run the test on a CEF build, or with runtime: "headless".`;

/** The socket paths of the webviews that are open now. */
export async function listViews(port: number): Promise<string[]> {
  return [...new Set((await readPage(port, "/")).match(/\/socket\/\d+\/\d+\/WebPage/g))];
}

type ApiOwner = { _wrapApiCall(...args: unknown[]): Promise<unknown> };

/** Playwright says only "Method not implemented", or waits for an event that cannot come. */
function explainLimits(page: Page): void {
  for (const owner of [page, page.mainFrame(), page.context()] as unknown as ApiOwner[]) {
    const call = owner._wrapApiCall.bind(owner);
    owner._wrapApiCall = (...args) =>
      call(...args).catch((error: Error) => {
        error.message = error.message.replace(UNSUPPORTED, LIMIT);
        error.stack = error.stack?.replace(UNSUPPORTED, LIMIT);
        throw error;
      });
  }
  const waitForEvent = page.waitForEvent.bind(page) as unknown as (event: string, options: unknown) => Promise<never>;
  page.waitForEvent = (event: string, options?: unknown): Promise<never> =>
    ["filechooser", "download", "popup"].includes(event)
      ? Promise.reject(new Error(`page.waitForEvent("${event}"): ${LIMIT}`))
      : waitForEvent(event, options);
}

/** Playwright removes `artifactsDir` when the connection ends. */
export async function connectView(port: number, path: string, artifactsDir: string): Promise<[Page, Browser]> {
  const transport = await openTransport(port, path);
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
