import { createRequire } from "node:module";
import type { Locator } from "playwright-core";
import { runner } from "./contract.ts";

type AsLocators = (language: "javascript", selector: string, isFrame: boolean, most: number, quote: string) => string[];

/** The calls that make a selector, as Playwright's recorder writes them. One that it cannot parse comes back as it is. */
export function callsOf(selector: string): string {
  runner.needs("locators");
  const asLocators: AsLocators = createRequire(import.meta.url)("playwright-core/lib/coreBundle").iso.asLocators;
  return asLocators("javascript", selector, false, 1, '"')[0] ?? selector;
}

export function selectorOf(locator: Locator): string {
  runner.needs("locators");
  return (locator as unknown as { _selector: string })._selector;
}
