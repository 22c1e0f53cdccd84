import type { BrowserContext, Page } from "playwright-core";
import { core, serverSide } from "./contract.ts";

/** Whether a `route` of the page or of its context is for this URL. */
export function hasRouteFor(page: Page, url: string): boolean {
  if (!core.holds("routes")) return false;
  return [page, page.context()].some((owner) => {
    const { _routes } = owner as unknown as { _routes: { matches(url: string): boolean }[] };
    return _routes.some((route) => route.matches(url));
  });
}

interface Network {
  _requestIdToRequestWillBeSentEvent: Map<string, { sessionInfo: object; event: { request: { url: string } } }>;
  _onRequest(sessionInfo: object, event: object): void;
}

/**
 * While there is a route, Playwright tells of a request only once the browser has stopped it, and CEF never stops one
 * for `views://`. Returns the function to call when a request has its outcome, so that it is told of after all.
 */
export function unstoppedRequests(context: BrowserContext): (requestId: string) => void {
  if (!core.holds("routes")) return () => {};
  const server = serverSide<{ _crPages(): { _networkManager: Network }[] }>(context);
  return (requestId) => {
    for (const { _networkManager: network } of server._crPages()) {
      const waiting = network._requestIdToRequestWillBeSentEvent.get(requestId);
      if (!waiting?.event.request.url.startsWith("views:")) continue;
      network._requestIdToRequestWillBeSentEvent.delete(requestId);
      network._onRequest(waiting.sessionInfo, waiting.event);
    }
  };
}
