/** Who may use the page. It runs code in the app, so no other site and no other user of the machine may. */
import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** Any port, because a forwarded one may have another number. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** The path below the token, or why the request is refused. */
export function admit({ headers, url = "" }: IncomingMessage, token: string): { path: string } | { refusal: string } {
  const { host = "", origin, upgrade } = headers;
  if (!LOOPBACK.test(host)) return { refusal: "This server answers only as 127.0.0.1 or localhost." };
  // A browser sends no Origin when it opens a page, and always sends one for a WebSocket.
  if ((origin !== undefined || upgrade !== undefined) && origin !== `http://${host}`) {
    return { refusal: "This server answers only its own page." };
  }
  const [, given = "", path = ""] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  if (a.length === b.length && timingSafeEqual(a, b)) return { path };
  return { refusal: "This address lacks the run's token. Open the one that the command printed." };
}
