import type { Realm } from "../../page/types.ts";
import type { Tools } from "./tools.ts";

export type States = ReturnType<typeof imitateStates>;

/**
 * Runs in the page. Only real input sets `:hover` and `:active`, and only the window in front has `:focus`. So a rule
 * with one of them is widened to the elements in that state. It names them by position, because editors redraw a node
 * whose attributes change.
 */
export function imitateStates(realm: Realm, { view, chainOf, focused, isEditable, last, notes }: Tools) {
  const STATE = /(?<!\\):(hover|active|focus|focus-within|focus-visible)(?![\w-])/;
  /** A state with the simple selectors before it, or else an escape or a string, which are passed over. */
  const USE = new RegExp(`${/((?:\\.|[^\s>+~,()"'\\])*?)/.source}${STATE.source}|${/\\.|".*?"|'.*?'/.source}`, "g");
  const { matches } = view.Element.prototype;
  const pointer = { hover: [] as Element[], active: [] as Element[] };
  const known = new WeakMap<CSSStyleSheet, { count: number; rules: CSSStyleRule[] }>();
  const written = new WeakMap<CSSStyleRule, string>();
  let widened = new Map<CSSStyleRule, string>();

  function inStates(): Record<string, Element[]> {
    const element = focused();
    if (!element || element === view.document.body || matches.call(element, ":focus")) return pointer;
    const visible = last.byKey || isEditable(element) ? [element] : [];
    return { ...pointer, focus: [element], "focus-within": chainOf(element), "focus-visible": visible };
  }

  function placeOf(element: Element): string {
    const parent = element.parentNode as ParentNode;
    if (parent.nodeType === 9) return ":root";
    const position = [...parent.children].indexOf(element) + 1;
    return `${element.parentElement ? placeOf(element.parentElement) : ":host"}>:nth-child(${position})`;
  }

  function mayMatch(element: Element, selector: string): boolean {
    try {
      return !selector || matches.call(element, selector);
    } catch {
      return true;
    }
  }

  /** `outer` is what `&` stands for. The result has the specificity of `selector`. */
  function widen(selector: string, root: Node, states: Record<string, Element[]>, outer = "*"): string {
    const own = selector.replace(/:host\(:([\w-]+)\)/g, (whole, state) =>
      states[state]?.includes((root as ShadowRoot).host) ? `:host(:is(*, :${state}))` : whole,
    );
    return own.replace(USE, (whole, before: string, state: string) => {
      if (!state) return whole;
      const test = before.replace(/^&/, () => `:is(${outer})`);
      const fits = (element: Element) => element.getRootNode() === root && mayMatch(element, test);
      const places = states[state]?.filter((element) => element.isConnected && fits(element)).map(placeOf);
      return places?.length && !before.includes("::") ? `${before}:is(:${state}, :where(${places}))` : whole;
    });
  }

  function rulesIn(list: CSSRuleList | undefined): CSSStyleRule[] {
    return [...(list ?? [])].flatMap((each) => {
      const rule = each as CSSStyleRule & CSSImportRule;
      if (!written.has(rule) && STATE.test(rule.selectorText ?? "")) written.set(rule, rule.selectorText);
      return [
        ...(written.has(rule) ? [rule] : []),
        ...(rule.styleSheet ? rulesOf(rule.styleSheet) : rulesIn(rule.cssRules)),
      ];
    });
  }

  let unreadable: string | null = null;
  function rulesOf(sheet: CSSStyleSheet): CSSStyleRule[] {
    try {
      const { cssRules } = sheet;
      const kept = known.get(sheet);
      if (kept?.count === cssRules.length && kept.rules[0]?.parentStyleSheet !== null) return kept.rules;
      const rules = rulesIn(cssRules);
      known.set(sheet, { count: cssRules.length, rules });
      return rules;
    } catch {
      unreadable = sheet.href;
      return [];
    }
  }

  function refresh(): void {
    const states = inStates();
    const elements = Object.values(states).flatMap((list) => list.filter((element) => element.isConnected));
    const next = new Map<CSSStyleRule, string>();
    for (const root of new Set(elements.map((element) => element.getRootNode() as Document)))
      for (const rule of [...root.styleSheets, ...(root.adoptedStyleSheets ?? [])].flatMap(rulesOf)) {
        const outer = (rule.parentRule as CSSStyleRule | null)?.selectorText;
        const selector = widen(
          written.get(rule) as string,
          root,
          states,
          outer && !/&|:where\(:/.test(outer) ? outer : "*",
        );
        if (selector !== written.get(rule)) next.set(rule, selector);
      }
    for (const rule of widened.keys()) if (!next.has(rule)) rule.selectorText = written.get(rule) as string;
    for (const [rule, selector] of next) if (widened.get(rule) !== selector) rule.selectorText = selector;
    widened = next;
  }

  const queries = ["querySelector", "querySelectorAll"];
  for (const [{ prototype }, names] of [
    [view.Element, [...queries, "matches", "closest"]],
    [view.Document, queries],
    [view.DocumentFragment, queries],
  ] as const)
    for (const name of names) {
      const original = Reflect.get(prototype, name);
      Reflect.set(prototype, name, function (this: Node, ...args: unknown[]) {
        if (typeof args[0] === "string" && STATE.test(args[0]))
          args[0] = widen(args[0], this.getRootNode(), inStates());
        return original.apply(this, args);
      });
    }

  // As on Chromium, where Playwright has each page believe that it is in front.
  const { hasFocus } = view.Document.prototype;
  view.Document.prototype.hasFocus = function (this: Document) {
    const owner = this.defaultView?.frameElement;
    if (!owner) return this === view.document || hasFocus.call(this);
    return (owner.getRootNode() as Document).activeElement === owner && owner.ownerDocument.hasFocus();
  };

  realm.onChange.push(() => widened.size > 0 && refresh());
  realm.on("focusin", refresh);
  realm.on("focusout", refresh);
  return {
    pointer,
    refresh,
    noteUnreadable() {
      if (unreadable) notes.push(`the :hover rules of ${unreadable} have no effect, because it is of another origin.`);
    },
  };
}
