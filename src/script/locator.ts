import { createRequire } from "node:module";
import type { Locator } from "playwright-core";
import { escapeUnseen, quote } from "./literal.ts";

interface Generators {
  asLocators(language: "javascript", selector: string, isFrame: boolean, most: number, quote: string): string[];
}

const require = createRequire(import.meta.url);

/** The calls that make a locator, such as `getByRole("button", { name: "Open" })`. It may be given as a selector. */
export function locatorSource(locator: Locator | string): string {
  const selector = typeof locator === "string" ? locator : selectorOf(locator);
  const { iso }: { iso: Generators } = require("playwright-core/lib/coreBundle");
  const [source = selector] = iso.asLocators("javascript", selector, false, 1, '"');
  // Playwright gives back a selector that it cannot parse as it is, which must not be taken for code.
  return source === selector ? `locator(${quote(selector)})` : escapeUnseen(source);
}

export function selectorOf(locator: Locator): string {
  return (locator as unknown as { _selector: string })._selector;
}
