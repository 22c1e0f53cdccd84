import type { Locator } from "playwright-core";
import { callsOf, selectorOf } from "../../../playwright/locators.ts";
import { escapeUnseen, quote } from "./literal.ts";

export { selectorOf };

/** The calls that make a locator, such as `getByRole("button", { name: "Open" })`. It may be given as a selector. */
export function locatorSource(locator: Locator | string): string {
  const selector = typeof locator === "string" ? locator : selectorOf(locator);
  const source = callsOf(selector);
  // Playwright gives back a selector that it cannot parse as it is, which must not be taken for code.
  return source === selector ? `locator(${quote(selector)})` : escapeUnseen(source);
}
