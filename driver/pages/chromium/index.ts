/** CEF and WebView2: one DevTools connection gives the pages of all the webviews of a browser process. */
import { type Browser, type BrowserContext, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { announce, beforeDisconnect, connect } from "../../playwright/runner.ts";
import type { StorageState } from "../../playwright/storage.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import type { Contexts } from "../context/index.ts";
import { openTransport, readPage } from "../transport.ts";
import { askingAgain } from "./between-documents.ts";
import { type Message, mendMessages, unmarkResponse } from "./cef-messages.ts";
import { copyDownload, REPORT_DOWNLOADS } from "./downloads.ts";
import { type Call, type HeldViews, type Target, Targets } from "./targets.ts";

export interface ChromiumOptions {
  port: number;
  /** What `devToolsPath` gave. */
  path: string;
  artifactsDir: string;
  contexts?: Contexts;
  /** The renderer as a note calls it, if it is not CEF. */
  name?: string;
  heldViews?: HeldViews;
  onPage(page: Page): void;
}

/** The path of the browser's socket. Undefined if what answers on the port is not DevTools. */
export async function devToolsPath(port: number): Promise<string | undefined> {
  const answer = await readPage(port, "/json/version");
  try {
    return new URL(JSON.parse(answer).webSocketDebuggerUrl).pathname;
  } catch {
    return undefined;
  }
}

/** Playwright's one context stands for a profile that no webview uses, so its cookies would always look empty. */
function refuseCookies(context: BrowserContext): void {
  for (const name of ["cookies", "addCookies", "clearCookies"] as const) {
    context[name] = async () => {
      throw new Error(
        `browserContext.${name}: in a native app this context holds the pages of every partition and the cookies of ` +
          `none. Use app.session(partition), or the Network domain of context.newCDPSession(page).`,
      );
    };
  }
}

/** What Playwright cannot do for a page that is in a partition and a window of the app's. */
function emulator({ screen, isMobile = false, storageState }: BrowserContextOptions): (target: Target) => Call[] {
  const { cookies = [] } = (storageState ?? {}) as Partial<StorageState>;
  const filled = new Set<string | undefined>();
  // A size of 0 leaves the window's own.
  const metrics = { width: 0, height: 0, deviceScaleFactor: 0, mobile: isMobile };
  return ({ browserContextId }) => {
    // This keeps a page drawing and taking keys while its window is hidden, covered or not in front.
    const calls: Call[] = [["Emulation.setFocusEmulationEnabled", { enabled: true }]];
    if (screen || isMobile)
      calls.push([
        "Emulation.setDeviceMetricsOverride",
        { ...metrics, screenWidth: screen?.width, screenHeight: screen?.height },
      ]);
    if (!filled.has(browserContextId))
      for (const { expires, ...cookie } of cookies)
        calls.push(["Network.setCookie", { ...cookie, ...(expires > 0 && { expires }) }]);
    filled.add(browserContextId);
    return calls;
  };
}

export async function connectChromium({
  port,
  path,
  artifactsDir,
  contexts,
  name,
  heldViews,
  onPage,
}: ChromiumOptions): Promise<Browser> {
  const mend = mendMessages();
  const received = (message: Message) => {
    copyDownload(message, artifactsDir);
    return mend(message);
  };
  const targets = new Targets(askingAgain(await openTransport(port, path, { received })));
  // Without `noDefaults`, Playwright would take over the app's downloads, fonts and colour scheme.
  const browser = await connect(chromium, targets, { noDefaults: true, isLocal: true, artifactsDir, timeout: 0 });
  const context = browser.contexts()[0] as BrowserContext;
  targets.beforeClose = () => beforeDisconnect(browser);
  targets.beforeRun = emulator(contexts?.options ?? {});
  context.on("response", unmarkResponse);
  targets.heldViews = heldViews;
  refuseCookies(context);
  context.on("page", onPage);
  try {
    await (contexts ? contexts.adopt(context, "embedded", name) : announce(context));
  } catch (error) {
    const failure = browser.isConnected() ? new SetupError(messageOf(error)) : error;
    targets.close();
    throw failure;
  }
  targets.tell(REPORT_DOWNLOADS);
  targets.admit();
  return browser;
}
