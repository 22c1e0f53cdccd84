/**
 * Chromium cannot navigate to `views://NAME/`, so the headless runtime serves it as `http://NAME.views.localhost/`,
 * which is a secure context too. The app, its rules and Playwright still see `views://`. The same goes for
 * `appdata://`.
 */

export const URL_PATTERNS = ["views", "appdata"].flatMap((scheme) => [
  `${scheme}://*`,
  `http://*.${scheme}.localhost/*`,
]);

/** What the transport puts before a page's own request to go to `views:`, to tell it from a served one. */
export const UNSERVED = "unserved-";

export function toServed(url: string): string {
  return url.replace(/^(views|appdata):\/\/([^/?#]+)/i, "http://$2.$1.localhost");
}

/** Changes every served URL in a text. */
export function toViews(text: string): string {
  return text.includes(".localhost")
    ? text.replace(/http:\/\/([\w.~-]+?)\.(views|appdata)\.localhost\b(?!\.\w)/g, "$2://$1")
    : text;
}

const URL_START = String.raw`(?:views|appdata):\/\/[^/?#"'\s)>]+`;
const places = (before: string) => new RegExp(`(?<=${before})${URL_START}`, "gi");

/** Where a file names a `views://` URL that Chromium would refuse to load. A tag's `src` and a link's are left. */
const IN_HTML = places(
  String.raw`<(?:script|link|iframe|base|form|object|embed|source|audio|video|track)\b[^<>]{0,999}\s(?:src|href|action|data)\s*=\s*["']?`,
);
const IN_CSS = places(String.raw`(?:url\(\s*["']?|@import\s+["'])`);
const IN_SCRIPT = places(String.raw`(?:\bfrom\s*|\bimport\s*\(?\s*)["']`);
const POLICY = /<meta\b[^<>]*content-security-policy[^<>]*>/gi;

const allowServed = (policy: string) =>
  policy.replace(
    /\b(views|appdata):(\/\/[^\s;"']*)?/g,
    (source, scheme, rest) => `${source} ${rest ? toServed(source) : `http://*.${scheme}.localhost`}`,
  );

export function rewriteFile(type: string, body: Buffer): Buffer {
  const patterns = { "text/html": [IN_HTML, IN_CSS, IN_SCRIPT], "text/css": [IN_CSS], "text/javascript": [IN_SCRIPT] }[
    type
  ];
  if (!patterns || !(body.includes("views:") || body.includes("appdata:"))) return body;
  // Latin-1 keeps the bytes of any encoding.
  const text = patterns.reduce((text, pattern) => text.replace(pattern, toServed), body.toString("latin1"));
  return Buffer.from(type === "text/html" ? text.replace(POLICY, allowServed) : text, "latin1");
}

/** Runs in every frame: does the same for the URLs that scripts make. */
export function patchPage(): void {
  const own = /^(views|appdata):\/\/([^/?#]+)/i;
  const served = (url: unknown) => (own.test(String(url)) ? String(url).replace(own, "http://$2.$1.localhost") : url);
  const withUrlAt = <T extends object>(index: number, target: T): T => {
    const change = (args: unknown[]) => args.map((arg, at) => (at === index ? served(arg) : arg));
    return new Proxy(target, {
      apply: (fn, self, args) => Reflect.apply(fn as () => unknown, self, change(args)),
      construct: (fn, args, made) => Reflect.construct(fn as () => object, change(args), made),
    });
  };
  for (const name of ["fetch", "Request", "Worker", "SharedWorker", "EventSource"]) {
    if (name in window) Reflect.set(window, name, withUrlAt(0, Reflect.get(window, name)));
  }
  XMLHttpRequest.prototype.open = withUrlAt(1, XMLHttpRequest.prototype.open);
  History.prototype.pushState = withUrlAt(2, History.prototype.pushState);
  History.prototype.replaceState = withUrlAt(2, History.prototype.replaceState);
  for (const [{ prototype }, name] of [
    [HTMLScriptElement, "src"],
    [HTMLIFrameElement, "src"],
    [HTMLLinkElement, "href"],
    [HTMLMediaElement, "src"],
  ] as const) {
    const property = Object.getOwnPropertyDescriptor(prototype, name) as PropertyDescriptor;
    Object.defineProperty(prototype, name, { ...property, set: withUrlAt(0, property.set as object) as () => void });
    prototype.setAttribute = withUrlAt(1, Element.prototype.setAttribute);
  }
}
