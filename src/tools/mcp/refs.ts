/** A ref names a webview, as `w2`, or an element in it by Playwright's own ref, as `w2e5`. */
import type { Locator, Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { listOf } from "../../../driver/internal.ts";

export const REF = /^w(\d+)((?:f\d+)?e\d+)?$/;

export const pagesOf = (app: App) => [...app.windows(), ...app.webviews()];
export const refOf = (app: App, page: Page) => `w${app.browserView(page).id}`;

export async function ariaOf(app: App, page: Page, timeout: number): Promise<string[]> {
  const yaml = await page.ariaSnapshot({ mode: "ai", timeout });
  return yaml
    .replace(/\[ref=((?:f\d+)?e\d+)\]/g, `[ref=${refOf(app, page)}$1]`)
    .split("\n")
    .filter(Boolean);
}

/** Without a ref, the first window. */
export function pageFor(app: App, ref?: string): Page {
  const all = pagesOf(app);
  const page = ref ? all.find((page) => refOf(app, page) === /^w\d+/.exec(ref)?.[0]) : all[0];
  if (page) return page;
  const open = listOf(all.map((page) => refOf(app, page)));
  throw new Error(ref ? `No window or tag has the ref ${ref}. Open now: ${open}.` : "No window is open.");
}

export const isElement = (ref?: string): ref is string => Boolean(ref && REF.exec(ref)?.[2]);

/** `exact` is the very element, and `locator` is what a spec finds it by. */
export async function elementFor(app: App, ref: string): Promise<{ page: Page; exact: Locator; locator: Locator }> {
  if (!isElement(ref))
    throw new Error(`${ref} is a whole webview. This needs the ref of an element, such as ${ref}e3.`);
  const page = pageFor(app, ref);
  const exact = page.locator(`aria-ref=${REF.exec(ref)?.[2]}`);
  if ((await exact.count().catch(() => 0)) === 0)
    throw new Error(`No element has the ref ${ref} now. Take a snapshot, and use a ref from it.`);
  return { page, exact, locator: await exact.normalize() };
}
