/** Where CEF's DevTools messages differ from Chrome's in ways that stop Playwright. */
import type { Response } from "playwright-core";
import { lostCommits } from "./lost-commit.ts";

export interface Message {
  method?: string;
  sessionId?: string;
  params?: {
    targetInfo?: { type: string; url: string };
    frameId?: string;
    loaderId?: string;
    requestId?: string;
    url?: string;
    response?: { url: string; fromServiceWorker?: boolean };
    timestamp?: number;
  };
}

/** CEF can announce a new webview as "other", before it has a URL, and Playwright would let go of it for good. */
function retypeNewView({ method, params }: Message): void {
  const target = method === "Target.attachedToTarget" ? params?.targetInfo : undefined;
  if (target?.type === "other" && !/^(?:devtools|chrome[\w-]*):/.test(target.url)) target.type = "page";
}

/**
 * While there is a route, Playwright tells only of requests that the browser has stopped for it, or that a service
 * worker has answered. CEF never stops one for `views://`, so its response passes for a service worker's.
 */
function markResponse({ method, params: { response } = {} }: Message): void {
  if (method === "Network.responseReceived" && response?.url.startsWith("views:")) response.fromServiceWorker = true;
}

export function unmarkResponse(response: Response): void {
  if (response.url().startsWith("views:")) response.fromServiceWorker = () => false;
}

function requestOf({ sessionId, params: { frameId, loaderId, url } = {} }: Message, timestamp?: number): Message {
  const request = { url, method: "GET", headers: {} };
  const times = { timestamp, wallTime: Date.now() / 1000 };
  const params = {
    requestId: loaderId,
    loaderId,
    frameId,
    documentURL: url,
    request,
    type: "Document",
    initiator: { type: "other" },
    ...times,
  };
  return { method: "Network.requestWillBeSent", sessionId, params };
}

/**
 * Returns the function that turns each message of one connection into those that Playwright gets. A navigation that
 * the app's rules block fails without ever having had a request, and Playwright would wait for it for ever, so the
 * request is supplied.
 */
export function mendMessages(): (message: Message) => Message[] {
  /** For each session, the navigations that have begun and have no request yet, by frame. */
  const begun = new Map<string | undefined, Map<string | undefined, Message>>();
  const lost = lostCommits();
  return (message) => {
    const { method, sessionId, params = {} } = message;
    retypeNewView(message);
    markResponse(message);
    if (method === "Target.detachedFromTarget") begun.delete((params as Message).sessionId);
    if (method === "Page.frameStartedNavigating")
      begun.set(sessionId, (begun.get(sessionId) ?? new Map()).set(params.frameId, message));
    if (method !== "Network.requestWillBeSent" && method !== "Network.loadingFailed")
      return [...lost(message), message];
    const frames = begun.get(sessionId);
    const start = [...(frames?.values() ?? [])].find((start) => start.params?.loaderId === params.requestId);
    if (start) frames?.delete(start.params?.frameId);
    return start && method === "Network.loadingFailed" ? [requestOf(start, params.timestamp), message] : [message];
  };
}
