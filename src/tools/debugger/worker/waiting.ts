/** What a step that takes long is waiting for. Playwright tells that only once the call has failed. */
import type { Locator } from "playwright-core";
import { aside, quietly } from "../../../../driver/internal.ts";
import { locatorSource } from "../../drive/script/locator.ts";

const EVERY_MS = 1000;

/** Runs in a page. */
function sight(all: Element[]): string {
  const [element] = all;
  if (!element) return "No element matches it.";
  if (all.length > 1) return `${all.length} elements match it.`;
  const tagOf = ({ outerHTML }: Element) => outerHTML.slice(0, outerHTML.indexOf(">") + 1).slice(0, 200);
  const found = `It matches ${tagOf(element)}`;
  const { x, y, width, height } = element.getBoundingClientRect();
  if (width * height === 0 || getComputedStyle(element).visibility !== "visible")
    return `${found}, which is not visible.`;
  if (element.matches(":disabled, [aria-disabled=true], [aria-disabled=true] *")) return `${found}, which is disabled.`;
  if (element.matches("[readonly]")) return `${found}, which is read-only.`;
  const top = (element.getRootNode() as Document).elementFromPoint(x + width / 2, y + height / 2);
  return top && !element.contains(top) ? `${found}, which is under ${tagOf(top)}.` : `${found}.`;
}

/** Tells once a second what the locator finds. Returns the function that stops that. */
export function watchWait(locator: Locator, tell: (text: string) => void): () => void {
  let isOver = false;
  const look = async () => {
    const seen = await aside(() => quietly(locator.page(), () => locator.evaluateAll(sight))).catch(() => undefined);
    if (isOver) return;
    if (seen) tell(`Waiting for ${locatorSource(locator)}. ${seen}`);
    timer.refresh();
  };
  const timer = setTimeout(look, EVERY_MS).unref();
  return () => {
    isOver = true;
    clearTimeout(timer);
  };
}
