import { tokenizer, tokTypes } from "acorn";
import type { Locator, Page } from "playwright-core";
import { escapeUnseen, quote } from "./literal.ts";

const FIRST = ".first()";

/** The calls that make a locator, such as `getByRole("button", { name: "Open" })`. */
export function locatorSource(locator: Locator): string {
  // A locator's own text is its description, if it has one.
  const text = String(locator.first());
  // Playwright gives back a selector that it cannot parse as it is, which must not be taken for code.
  if (!text.endsWith(FIRST)) return `locator(${quote(String(locator))})`;
  let source = escapeUnseen(text.slice(0, -FIRST.length));
  for (const token of [...tokenizer(source, { ecmaVersion: "latest" })].reverse())
    if (token.type === tokTypes.string)
      source = source.slice(0, token.start) + quote(Reflect.get(token, "value")) + source.slice(token.end);
  return source;
}

/** What `locatorSource` has written, on any page. */
export const locatorFrom = (page: Page, source: string): Locator => new Function("page", `return page.${source}`)(page);
