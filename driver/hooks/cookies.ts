/** Cookies as Electrobun's `Session` has them, and as Chromium does. */

export interface Cookie {
  name: string;
  value: string;
  domain?: string;
  path?: string;
  secure?: boolean;
  httpOnly?: boolean;
  sameSite?: "no_restriction" | "lax" | "strict";
  /** Seconds since 1970. A cookie without it ends with the app. */
  expirationDate?: number;
}

interface BrowserCookie extends Required<Omit<Cookie, "sameSite" | "expirationDate">> {
  sameSite?: "None" | "Lax" | "Strict";
  expires?: number;
}

const TO_BROWSER = { no_restriction: "None", lax: "Lax", strict: "Strict" } as const;
const FROM_BROWSER = { None: "no_restriction", Lax: "lax", Strict: "strict" } as const;

export function toBrowser(cookie: Cookie): BrowserCookie {
  const { name, value, domain = "", path = "/", secure = false, httpOnly = false, sameSite, expirationDate } = cookie;
  return {
    name,
    value,
    domain,
    path,
    secure,
    httpOnly,
    sameSite: sameSite && TO_BROWSER[sameSite],
    expires: expirationDate,
  };
}

export function fromBrowser({
  name,
  value,
  domain,
  path,
  secure,
  httpOnly,
  sameSite,
  expires = -1,
}: BrowserCookie): Cookie {
  const lasting = expires > 0 ? { expirationDate: expires } : {};
  return { name, value, domain, path, secure, httpOnly, sameSite: sameSite && FROM_BROWSER[sameSite], ...lasting };
}
