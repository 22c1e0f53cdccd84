/** Playwright's back end for a stock WebKit view navigates only the main frame, and hears of no other's load. */
import type { Frame, Page } from "playwright-core";
import { quietly } from "./quietly.ts";

function supplyGoto(frame: Frame): void {
  frame.goto = async (url, { waitUntil = "load", timeout } = {}) => {
    const [response] = await Promise.all([
      frame.waitForNavigation({ waitUntil: "commit", timeout }),
      quietly(frame.page(), () => frame.evaluate((url) => location.assign(url), url)),
    ]);
    const states = waitUntil === "domcontentloaded" ? ["interactive", "complete"] : ["complete"];
    const isReady = (states: string[]) => states.includes(document.readyState);
    if (waitUntil !== "commit") await quietly(frame.page(), () => frame.waitForFunction(isReady, states, { timeout }));
    return response;
  };
}

export function navigateSubframes(page: Page): void {
  page.on("frameattached", supplyGoto).frames().slice(1).forEach(supplyGoto);
}
