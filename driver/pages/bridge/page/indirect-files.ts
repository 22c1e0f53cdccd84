import type { Realm } from "./types.ts";

/**
 * Runs in the page. No event names a file that a style or a module misses, and from 2.0.2 the library prints none. So
 * this works out which `views://` imports and pictures they have asked for, and asks for each again. Fonts are left out:
 * WebKit can call one "unloaded" after it has failed.
 */
export function watchIndirectFiles(realm: Realm): void {
  const { view, tell } = realm;
  const [later, fetch] = [view.setTimeout.bind(view), view.fetch.bind(view)];
  const IMPORT = /(?:@import\s*(?:url\()?["']?|\b(?:from|import)\s*["'](?=[./]|views:))([^"')\s]+)/g;
  const CSS_URL = /url\("?([^"#)][^")]*)/g;
  const PICTURES = ["background-image", "mask-image", "border-image-source", "list-style-image", "content"];
  const PAUSE_MS = 250;

  const seen = new Set<string>();
  realm.onStart.push(() => seen.clear());
  const newUrlsIn = (text: string, pattern: RegExp, base: string | null = null) =>
    Array.from(text.matchAll(pattern), ([, url = ""]) => {
      try {
        return new URL(url, base ?? view.document.baseURI).href;
      } catch {
        return "";
      }
    }).filter((url) => url.startsWith("views:") && !seen.has(url) && seen.add(url));
  const failed = (url: string) => tell("failed", url, "Other", 0);

  async function follow(url: string): Promise<void> {
    const response = await fetch(url).catch(() => {});
    if (!response?.ok) return failed(url);
    for (const next of newUrlsIn(await response.text(), IMPORT, url)) follow(next).catch(() => {});
  }
  // An element fails as a whole when one of its imports does.
  realm.on("error", ({ target }) => {
    const element = target as HTMLScriptElement & HTMLLinkElement;
    if (!element.matches?.("script[type=module], link[rel~=stylesheet], style")) return;
    const own = element.src || element.href;
    const urls = own ? [own].filter((url) => url.startsWith("views:")) : newUrlsIn(element.textContent ?? "", IMPORT);
    for (const url of urls) follow(url).catch(() => {});
  });

  const known = new WeakMap<CSSStyleSheet, { count: number; rules: CSSStyleRule[] }>();
  const withUrls = (rules: CSSRuleList | undefined): CSSStyleRule[] =>
    Array.from(rules ?? []).flatMap((each) => {
      const rule = each as CSSStyleRule & CSSImportRule;
      const inner = rule.styleSheet ? rulesOf(rule.styleSheet) : withUrls(rule.cssRules);
      return rule.selectorText && rule.style.cssText.includes("url(") ? [rule, ...inner] : inner;
    });
  function rulesOf(sheet: CSSStyleSheet): CSSStyleRule[] {
    try {
      const count = sheet.cssRules.length;
      if (known.get(sheet)?.count !== count) known.set(sheet, { count, rules: withUrls(sheet.cssRules) });
    } catch {
      // It is of another origin.
    }
    return known.get(sheet)?.rules ?? [];
  }

  /** Only what is drawn has its pictures loaded. */
  function checkPictures(selector: string): void {
    const pseudos = [undefined, ...(selector.match(/::(?:before|after)/g) ?? [])];
    for (const element of view.document.querySelectorAll(selector.replace(/::(?:before|after)/g, ""))) {
      if (element.getClientRects().length === 0) continue;
      const styles = pseudos.map((pseudo) => view.getComputedStyle(element, pseudo));
      for (const style of styles.filter(({ content }, isPseudo) => !isPseudo || content !== "none"))
        for (const url of newUrlsIn(PICTURES.map((name) => style.getPropertyValue(name)).join(), CSS_URL))
          Object.assign(new view.Image(), { onerror: () => failed(url), src: url });
    }
  }

  let due = false;
  function scan(): void {
    due = false;
    const { styleSheets, adoptedStyleSheets = [] } = view.document;
    const rules = [...Array.from(styleSheets), ...adoptedStyleSheets].flatMap(rulesOf);
    for (const selector of ['[style*="url("]', ...rules.map((rule) => rule.selectorText)]) {
      try {
        checkPictures(selector);
      } catch {
        // Not every rule's selector can be searched for.
      }
    }
  }
  realm.on("load", ({ target }) => (target === view.document || target === view) && scan());
  realm.onChange.push(() => {
    if (!due && view.document.readyState === "complete") due = Boolean(later(scan, PAUSE_MS));
  });
}
