/** Chromium puts a login challenge only to the first session that catches requests, which here is the loader's. */
import type { BrowserContextOptions, CDPSession } from "playwright-core";
import type { Send } from "./files.ts";

export type Logins = Pick<BrowserContextOptions, "httpCredentials" | "proxy">;

/** Returns whether there is anything to answer with. */
export function answerChallenges(cdp: CDPSession, send: Send, { httpCredentials = [], proxy }: Logins): boolean {
  const logins = [httpCredentials ?? []].flat();
  const tried = new Set<string>();
  cdp.on("Fetch.authRequired", ({ requestId, authChallenge: { source, origin } }) => {
    const fits = (login: { origin?: string }) => (login.origin ?? origin).toLowerCase() === origin.toLowerCase();
    const { username, password = "" } = (source === "Proxy" ? proxy : logins.find(fits)) ?? {};
    const response = username === undefined || tried.has(requestId + source) ? "CancelAuth" : "ProvideCredentials";
    tried.add(requestId + source);
    const authChallengeResponse = { response, username, password } as const;
    send("Fetch.continueWithAuth", { requestId, authChallengeResponse }).catch(() => {});
  });
  return logins.length > 0 || Boolean(proxy?.username);
}
