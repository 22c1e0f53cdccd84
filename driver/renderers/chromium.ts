/** CEF and WebView2: one DevTools connection gives the pages of all the webviews of a browser process. */
import { type Browser, type BrowserContext, chromium, type Page } from "playwright-core";
import { quietly } from "../playwright/quietly.ts";
import { mendMessages } from "./cef-messages.ts";
import { openTransport, readPage } from "./transport.ts";

export interface ChromiumOptions {
  port: number;
  /** What `devToolsPath` gave. */
  path: string;
  artifactsDir: string;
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

/** Keeps a page drawing and taking keys while its window is hidden, covered or not in front. */
async function keepActive(page: Page): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setFocusEmulationEnabled", { enabled: true });
}

export async function connectChromium({ port, path, artifactsDir, onPage }: ChromiumOptions): Promise<Browser> {
  const transport = await openTransport(port, path, { received: mendMessages() });
  transport.open();
  // Without `noDefaults`, Playwright would take over the app's downloads, fonts and colour scheme. A view that has
  // no document yet must not hold up the others.
  const options = { noDefaults: true, isLocal: true, artifactsDir, timeout: 0, maxPageAttachTime: 1 };
  const browser = await quietly(chromium, () => chromium.connectOverCDP(transport, options));
  const context = browser.contexts()[0] as BrowserContext;
  refuseCookies(context);
  const adopt = (page: Page) => {
    quietly(page, () => keepActive(page)).catch(() => {});
    onPage(page);
  };
  context.on("page", adopt).pages().forEach(adopt);
  return browser;
}
