import { createRequire } from "node:module";
import type { Locator } from "playwright-core";
import { changedPlaywright } from "./internals.ts";

type AsLocators = (language: "javascript", selector: string, isFrame: boolean, most: number, quote: string) => string[];

let asLocators: AsLocators | undefined;

/** The calls that make a selector, as Playwright's recorder writes them. One that it cannot parse comes back as it is. */
export function callsOf(selector: string): string {
  if (!asLocators) {
    const found: AsLocators | undefined = createRequire(import.meta.url)("playwright-core/lib/coreBundle").iso
      ?.asLocators;
    if (found?.("javascript", "internal:role=button", false, 1, '"')[0] !== 'getByRole("button")')
      throw changedPlaywright("write a locator");
    asLocators = found;
  }
  return asLocators("javascript", selector, false, 1, '"')[0] ?? selector;
}

export function selectorOf(locator: Locator): string {
  const selector = (locator as { _selector?: unknown })._selector;
  if (typeof selector === "string") return selector;
  throw changedPlaywright("read a locator");
}
