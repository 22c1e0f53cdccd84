/** Playwright's back end for a stock WebKit view navigates only the main frame, and hears of no other's load. */
import type { Frame, Page } from "playwright-core";
import { quietly } from "./quietly.ts";

function write(html: string): void {
  document.open();
  document.write(html);
  document.close();
}

function supplyLoads(frame: Frame): void {
  const aside = <T>(work: () => Promise<T>) => quietly(frame.page(), work);
  const reach = async (state = "load", timeout?: number) => {
    if (state === "networkidle")
      throw new Error(`WebKit's inspector cannot do this: wait for "networkidle" in an iframe.`);
    const states = state === "domcontentloaded" ? ["interactive", "complete"] : ["complete"];
    const isReady = (states: string[]) => states.includes(document.readyState);
    if (state !== "commit") await aside(() => frame.waitForFunction(isReady, states, { timeout }));
  };
  frame.waitForLoadState = (state, { timeout } = {}) => reach(state, timeout);
  frame.setContent = async (html, { waitUntil, timeout } = {}) => {
    await aside(() => frame.evaluate(write, html));
    await reach(waitUntil, timeout);
  };
  frame.goto = async (url, { waitUntil, timeout } = {}) => {
    const [response] = await Promise.all([
      frame.waitForNavigation({ waitUntil: "commit", timeout }),
      aside(() => frame.evaluate((url) => location.assign(url), url)),
    ]);
    await reach(waitUntil, timeout);
    return response;
  };
}

export function navigateSubframes(page: Page): void {
  page.on("frameattached", supplyLoads).frames().slice(1).forEach(supplyLoads);
}
