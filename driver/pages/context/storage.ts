/** `storageState` in a native app, whose pages only the app can open. */
import type { BrowserContext, Cookie, Frame, Page } from "playwright-core";
import { quietly } from "../../playwright/quietly.ts";
import { type OriginState, restoreScript, saveFromOpenPages, viewsOrigin } from "../../playwright/storage.ts";

const originOf = (url: string) => viewsOrigin(url) ?? (URL.canParse(url) ? new URL(url).origin : undefined);

/** The cookies of the partition that a page of CEF or WebView2 is in. */
async function cookiesOf(page: Page | undefined): Promise<Cookie[]> {
  if (!page) throw new Error("The app has no open page to read cookies from.");
  const session = await page.context().newCDPSession(page);
  const { cookies } = await session.send("Network.getAllCookies").finally(() => session.detach());
  return cookies.map(({ name, value, domain, path, expires, httpOnly, secure, sameSite = "Lax" }) => ({
    ...{ name, value, domain, path, expires, httpOnly, secure, sameSite },
  }));
}

export function saveStorage(context: BrowserContext, isChromium: boolean, notes: Set<string>): void {
  const missed = (origins: string[]) =>
    notes.add(`storageState() has left out ${origins.join(", ")}: a native app's storage is read from its open pages.`);
  const cookies = () => quietly(context, () => cookiesOf(context.pages()[0]));
  saveFromOpenPages(context, missed, isChromium ? cookies : undefined);
}

async function fillingScript(context: BrowserContext, { localStorage = [], ...state }: OriginState): Promise<string> {
  // Playwright's script comes to localStorage only after a wait, and so after the page's own scripts.
  const items = `for (const { name, value } of ${JSON.stringify(localStorage)}) localStorage.setItem(name, value)`;
  const rest = Object.keys(state).length > 1 ? await restoreScript(context, { ...state, localStorage: [] }) : "";
  return `if (location.protocol + "//" + location.host === ${JSON.stringify(state.origin)}) { ${items}; ${rest} }`;
}

/** Fills each origin's storage as its first document starts, and never again, since the test may change it. */
export class StorageFiller {
  readonly #waiting: Map<string | undefined, { state: OriginState; scripts: { dispose(): Promise<void> }[] }>;

  constructor(origins: OriginState[] = []) {
    this.#waiting = new Map(
      origins.map((state) => {
        const origin = originOf(state.origin) ?? state.origin;
        return [origin, { state: { ...state, origin }, scripts: [] }];
      }),
    );
  }

  async join(context: BrowserContext): Promise<void> {
    if (this.#waiting.size === 0) return;
    for (const { state, scripts } of [...this.#waiting.values()])
      scripts.push(await context.addInitScript(await fillingScript(context, state)));
    const arrived = async (frame: Frame) => {
      const origin = originOf(frame.url());
      if (!this.#waiting.has(origin)) return;
      // A document that has only just been committed may not have run its init scripts.
      await quietly(context, () => frame.waitForLoadState("domcontentloaded", { timeout: 0 })).catch(() => {});
      for (const script of this.#waiting.get(origin)?.scripts ?? [])
        quietly(context, () => script.dispose()).catch(() => {});
      this.#waiting.delete(origin);
    };
    for (const page of context.pages()) page.on("framenavigated", arrived);
    context.on("page", (page) => page.on("framenavigated", arrived).frames().forEach(arrived));
  }
}
