/** URL patterns as Playwright's `route` takes them. */
import { brief } from "./checks.ts";

export type UrlPattern = string | RegExp | ((url: URL) => boolean);

const TOKENS: Record<string, string> = { "*": "[^/]*", "{": "(?:", "}": ")" };

/** `*` stops at a slash and `**` does not, `{a,b}` is either, and a backslash escapes. A `?` is itself. */
function fromGlob(glob: string): RegExp {
  let depth = 0;
  const source = glob.replace(/\\.|(?<=\/)\*{2,}\/|\*+|[^\w]/g, (token) => {
    if (token === "{" || token === "}") depth += token === "{" ? 1 : -1;
    if (token.startsWith("**")) return token.endsWith("/") ? "(?:.*/)?" : ".*";
    if (token === "," && depth > 0) return "|";
    return TOKENS[token] ?? (token.at(-1) as string).replace(/\W/, "\\$&");
  });
  if (depth !== 0) throw new Error(`The braces of the pattern "${glob}" do not pair up.`);
  return new RegExp(`^${source}$`);
}

export function urlMatcher(pattern: UrlPattern): (url: string) => boolean {
  if (typeof pattern === "function") return (url) => pattern(new URL(url));
  if (pattern instanceof RegExp) return (url) => url.search(pattern) !== -1;
  if (typeof pattern !== "string" || !/^(?:[*{]|[\w*]+:\/\/)/.test(pattern))
    throw new Error(
      `A route takes a RegExp, a function, or a whole URL such as "**/api/*". This is ${brief(pattern)}.`,
    );
  // A URL has its host in lower case, and at least a slash after it.
  const whole = pattern.replace(/^(\w+:\/\/[^/]*)(\/?)/, (_, origin: string, slash: string) =>
    origin.toLowerCase().concat(slash || (origin.endsWith("**") ? "" : "/")),
  );
  const expression = fromGlob(whole);
  return (url) => expression.test(url);
}
