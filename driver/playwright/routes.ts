import type { BrowserContext, Page } from "playwright-core";
import { changedPlaywright, needsInSource, serverSide } from "./internals.ts";

/** Whether a `route` of the page or of its context is for this URL. */
export function hasRouteFor(page: Page, url: string): boolean {
  return [page, page.context()].some((owner) => {
    const { _routes } = owner as { _routes?: { matches(url: string): boolean }[] };
    if (!_routes) throw changedPlaywright("tell which URLs have a route");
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
  const cannot = "see a native app's views:// requests";
  needsInSource(cannot, "this._requestIdToRequestWillBeSentEvent.set(event.requestId, { sessionInfo, event })");
  const server = serverSide<{ _crPages(): { _networkManager: Network }[] }>(context, cannot, (found) => found._crPages);
  return (requestId) => {
    for (const { _networkManager: network } of server._crPages()) {
      const waiting = network._requestIdToRequestWillBeSentEvent.get(requestId);
      if (!waiting?.event.request.url.startsWith("views:")) continue;
      network._requestIdToRequestWillBeSentEvent.delete(requestId);
      network._onRequest(waiting.sessionInfo, waiting.event);
    }
  };
}
