/** Playwright's back end for a stock WebKit view, over any transport that speaks the inspector's protocol. */
import {
  type Browser,
  type BrowserContext,
  type ConnectOverCDPTransport,
  type Frame,
  type Page,
  type PageScreenshotOptions,
  webkit,
} from "playwright-core";
import { messageOf } from "../utils/errors.ts";
import { core } from "./contract.ts";
import { beforeDisconnect, connect } from "./runner.ts";
import { supplyBoxes } from "./webkit-boxes.ts";
import { supplyScreencast } from "./webkit-frames.ts";
import { shareElements } from "./webkit-handles.ts";
import { sessions, ViewSession } from "./webkit-session.ts";
import { navigateSubframes } from "./webkit-subframes.ts";

export const ATTACH_MS = 20_000;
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

/** Playwright would say only "Method not implemented", do nothing, or wait for an event that cannot come. */
function explainLimits(page: Page, limit: string): void {
  const refusal = (call: string) => new Error(`${call}: ${limit}`);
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
    async (first: unknown, ...rest: unknown[]) => {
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

/** Of an event that the engine was built without, such as a sensor's, it says only that an operation is not supported. */
function explainMissingEvents(frame: Frame): void {
  const dispatchEvent = frame.dispatchEvent.bind(frame);
  frame.dispatchEvent = (selector, type, ...rest) =>
    dispatchEvent(selector, type, ...rest).catch((error) => {
      if (!/^\S+ NotSupportedError/.test(messageOf(error))) throw error;
      throw new Error(`dispatchEvent("${type}"): WebKit cannot do this. It has no such event, also for a person.`);
    });
}

/** Playwright would wait for a new document where only the URL's fragment changes. */
function goToFragments(page: Page): void {
  const goto = page.goto.bind(page);
  page.goto = async (url, options) => {
    const [document, fragment] = URL.canParse(url) ? new URL(url).href.split("#") : [];
    if (fragment === undefined || document !== page.url().split("#")[0]) return goto(url, options);
    await page.evaluate((url) => location.assign(url), url);
    return null;
  };
}

/** `limit` ends the error of a call that cannot work. Playwright removes `artifactsDir` when the connection ends. */
export async function connectWebKit(
  transport: ConnectOverCDPTransport,
  artifactsDir: string,
  limit: string,
): Promise<[Page, Browser]> {
  try {
    const session = new ViewSession(transport);
    const browser = await connect(webkit, session, { artifactsDir, timeout: ATTACH_MS });
    const [page] = (browser.contexts()[0] as BrowserContext).pages();
    if (!page) throw new Error("The webview closed while the driver connected to it.");
    sessions.set(page, session);
    explainLimits(page, limit);
    page.on("frameattached", explainMissingEvents).frames().forEach(explainMissingEvents);
    goToFragments(page);
    if (core.holds("boxes")) supplyBoxes(page);
    if (core.holds("boxes")) shareElements(page);
    supplyScreencast(page);
    navigateSubframes(page);
    const close = browser.close.bind(browser);
    browser.close = async (options) => {
      // The page is closed first, or the runner would wait for a picture of a view that is gone.
      transport.close();
      transport.onclose?.();
      await beforeDisconnect(browser);
      return close(options);
    };
    return [page, browser];
  } catch (error) {
    transport.close();
    throw error;
  }
}
