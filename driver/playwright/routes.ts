import type { Page } from "playwright-core";
import { core } from "./contract.ts";

/** Whether a `route` of the page or of its context is for this URL. */
export function hasRouteFor(page: Page, url: string): boolean {
  if (!core.holds("routes")) return false;
  return [page, page.context()].some((owner) => {
    const { _routes } = owner as unknown as { _routes: { matches(url: string): boolean }[] };
    return _routes.some((route) => route.matches(url));
  });
}
