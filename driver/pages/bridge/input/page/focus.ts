import type { Tools } from "./tools.ts";

export type Focus = ReturnType<typeof imitateFocus>;

/** Runs in the page. Moves the focus for a press and for Tab. */
export function imitateFocus({ view, chainOf, shadowOf, focused, isField, last, notes }: Tools) {
  const FOCUSABLE =
    "a[href], area[href], button, input, select, textarea, summary, iframe, audio[controls], video[controls], [tabindex]";
  const isEditor = (element: HTMLElement) => element.isContentEditable && !element.parentElement?.isContentEditable;
  const mayFocus = (element: HTMLElement) =>
    isEditor(element) ||
    (element.matches(FOCUSABLE) && !(element.isContentEditable && element.matches("a:not([tabindex])")));

  /** The engine knows best what is hidden, disabled or inert. A listener may pass the focus on, or give it back. */
  function takesFocus(element: HTMLElement, options: object): boolean {
    const root = element.getRootNode() as Document;
    let heard = false;
    const hear = () => {
      heard = true;
    };
    root.addEventListener("focus", hear, true);
    element.focus(options);
    root.removeEventListener("focus", hear, true);
    return heard || root.activeElement === element;
  }

  /** Every element of a focus navigation scope, and of those in it, in Tab's order. */
  function inOrder(top: Iterable<Element>): HTMLElement[] {
    const groups: HTMLElement[][] = [];
    const visit = (element: HTMLElement) => {
      const assigned = (element as HTMLSlotElement).assignedElements?.();
      const inner = (shadowOf(element) ?? (element as HTMLIFrameElement).contentDocument)?.children;
      const scope = assigned?.length ? assigned : inner;
      const skipped = element.hasAttribute("tabindex") && element.tabIndex < 0 && !chainOf(focused()).includes(element);
      groups.push([element, ...(scope && !skipped ? inOrder(scope) : [])]);
      if (!scope) for (const child of element.children) visit(child as HTMLElement);
    };
    for (const element of top) visit(element as HTMLElement);
    const rank = ([first]: HTMLElement[]) => (first && first.tabIndex > 0 ? first.tabIndex : 2 ** 31);
    return groups.sort((a, b) => rank(a) - rank(b)).flat();
  }

  function groupOf(radio: HTMLInputElement): HTMLInputElement[] {
    const all = (radio.getRootNode() as Document).querySelectorAll<HTMLInputElement>("input[type=radio]");
    return [...all].filter(
      (other) => other === radio || (radio.name && other.name === radio.name && other.form === radio.form),
    );
  }

  function isStop(element: HTMLElement, from: HTMLElement): boolean {
    if (!mayFocus(element) || (element as HTMLIFrameElement).contentDocument || shadowOf(element)?.delegatesFocus)
      return false;
    if (element.tabIndex < 0 && (element.hasAttribute("tabindex") || !isEditor(element))) return false;
    if (!element.matches("input[type=radio]")) return true;
    const group = groupOf(element as HTMLInputElement);
    return !group.includes(from as HTMLInputElement) && (group.find(({ checked }) => checked) ?? element) === element;
  }

  return {
    groupOf,
    press(target: HTMLElement): void {
      if (view.parent !== view || focused()?.localName === "iframe") view.focus();
      for (const element of chainOf(target)) {
        if (!mayFocus(element) && !shadowOf(element)?.delegatesFocus) continue;
        const focusVisible = isField(element) || element.isContentEditable;
        if (takesFocus(element, { preventScroll: true, focusVisible })) return;
      }
      focused()?.blur();
    },

    tab(backward: boolean): void {
      let top = view as Window;
      while (top.frameElement) top = top.parent;
      const all = inOrder(top.document.children);
      if (backward) all.reverse();
      const current = focused();
      const from = current !== view.document.body ? current : last.pressed?.isConnected ? last.pressed : current;
      const start = from === top.document.body ? -1 : all.indexOf(from);
      // Nothing outside a modal dialog takes the focus, so it goes round.
      const again = chainOf(from).some((element) => element.matches("dialog:modal")) ? all.slice(0, start) : [];
      const next = [...all.slice(start + 1), ...again].find(
        (each) => isStop(each, from) && takesFocus(each, { focusVisible: true }),
      );
      last.pressed = undefined;
      if (next?.localName === "iframe" || (!next && top.parent !== top))
        notes.push("Tab does not go on into or out of an iframe of another origin. Focus the element itself.");
      if (!next) current.blur();
      else if (next.localName === "input" && isField(next)) next.select();
    },
  };
}
