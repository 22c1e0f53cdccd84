/**
 * Serves `views://` for a whole browser. Requests that are caught on the browser's own session have passed every
 * page's, so a test's `page.route` comes first, and what it lets through is still served.
 */
import type { Browser, CDPSession } from "playwright-core";
import { quietly } from "../../playwright/quietly.ts";
import { URL_PATTERNS } from "./views-url.ts";

export type Send = CDPSession["send"];

export interface Paused {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: { url: string; urlFragment?: string; headers: Record<string, string> };
}

type Server = (send: Send, paused: Paused) => Promise<unknown>;

/** By the id of the frame that asks. */
export const servers = new Map<string, Server>();

const refuse: Server = (send, { requestId }) => send("Fetch.failRequest", { requestId, errorReason: "Failed" });

export async function serveFiles(browser: Browser): Promise<void> {
  const session = await quietly(browser, () => browser.newBrowserCDPSession());
  const send: Send = (method, params) => quietly(session, () => session.send(method, params));
  session.on(
    "Fetch.requestPaused",
    (paused) => void (servers.get(paused.frameId) ?? refuse)(send, paused).catch(() => {}),
  );
  await send("Fetch.enable", { patterns: URL_PATTERNS.map((urlPattern) => ({ urlPattern })) });
}
