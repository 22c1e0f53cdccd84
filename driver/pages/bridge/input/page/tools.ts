import type { Realm } from "../../page/types.ts";
import type { Field } from "./types.ts";

export type Tools = ReturnType<typeof makeTools>;

/** Runs in the page. What the parts of its input share. `mark` is the property by which Playwright knows an input. */
export function makeTools({ view, shadowOf }: Realm, mark: string) {
  /** An element and what it is drawn in, from the inside out. */
  function chainOf(element: Element | null | undefined): HTMLElement[] {
    const chain: HTMLElement[] = [];
    for (let at = element; at; at = at.assignedSlot ?? at.parentElement ?? (at.parentNode as ShadowRoot | null)?.host)
      chain.push(at as HTMLElement);
    return chain;
  }

  function deepest(pick: (root: DocumentOrShadowRoot) => Element | null): HTMLElement | null {
    let found = pick(view.document);
    for (let root = found && shadowOf(found); root; root = found && shadowOf(found)) {
      const inner = pick(root);
      if (inner?.getRootNode() !== root) break;
      found = inner;
    }
    return found as HTMLElement | null;
  }

  /** The engine runs microtasks after each event, and no timer between the events of one input. */
  async function fire(target: EventTarget, event: Event): Promise<boolean> {
    const proceeds = target.dispatchEvent(Object.defineProperty(event, mark, { value: true }));
    for (let depth = 0; depth < 40; depth++) await undefined;
    return proceeds;
  }

  /** WebKit acts on some events that a script has made. This cancels one once the page has had its say. */
  async function fireWithoutDefault(target: Element, event: Event): Promise<boolean> {
    let wanted = false;
    const last = ({ currentTarget }: Event) => {
      if (!event.cancelBubble && currentTarget !== view) return;
      wanted = !event.defaultPrevented;
      event.preventDefault();
    };
    const path = [...chainOf(target), view.document, view];
    for (const node of path) node.addEventListener(event.type, last, { passive: false });
    const proceeds = await fire(target, event);
    for (const node of path) node.removeEventListener(event.type, last);
    return proceeds || wanted;
  }

  const isField = (element: Element): element is Field =>
    element.localName === "textarea" ||
    (element.localName === "input" && /^(?:text|search|url|tel|email|password|number)$/.test((element as Field).type));

  return {
    view,
    shadowOf,
    chainOf,
    fire,
    fireWithoutDefault,
    isField,
    /** For the events that reach every ancestor, and that a page can cancel. */
    plain: { bubbles: true, cancelable: true, composed: true, view },
    /** What this input could not do as a person's would. */
    notes: [] as string[],
    /** Where the last press was, from which Tab and the scrolling keys set out, and whether a key has come since. */
    last: { pressed: undefined as HTMLElement | undefined, byKey: true },
    isEditable: (element: HTMLElement) => isField(element) || element.isContentEditable,
    focused: () => deepest((root) => root.activeElement) ?? view.document.body ?? view.document.documentElement,
    elementAt: (x: number, y: number) => deepest((root) => root.elementFromPoint(x, y)),
    /** Tells the page that a person has given a control another value. */
    async changed(control: Element, types = ["input", "change"]): Promise<void> {
      for (const type of types)
        await fire(control, new view.Event(type, { bubbles: true, composed: type === "input" }));
    },
    refuse(what: string): never {
      throw Object.assign(new Error(what), { name: "Refused" });
    },
  };
}
