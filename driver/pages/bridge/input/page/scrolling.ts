import type { Tools } from "./tools.ts";
import type { Stroke } from "./types.ts";

export type Scrolling = ReturnType<typeof imitateScrolling>;

/** Runs in the page. Scrolls the nearest box that a person could scroll that way, for the wheel and for keys. */
export function imitateScrolling({ chainOf }: Tools) {
  const [LINE, PAGE] = [40, 0.875];

  /** `amount` is given the size of the box along the axis. */
  function scroll(from: Element, axis: "X" | "Y", amount: (size: number) => number): void {
    const { documentElement: root, body, scrollingElement, defaultView } = from.ownerDocument;
    const styleOf = (element: Element) => (defaultView as Window).getComputedStyle(element);
    const [side, position, size] =
      axis === "X" ? (["left", "scrollLeft", "clientWidth"] as const) : (["top", "scrollTop", "clientHeight"] as const);
    // The viewport takes the root's overflow, or else the body's.
    const forViewport = body && styleOf(root).overflow === "visible" ? body : root;
    for (const element of chainOf(from)) {
      if (element === forViewport && element !== root) continue;
      const style = styleOf(element === root ? forViewport : element);
      if (!(element === root ? /auto|scroll|visible/ : /auto|scroll/).test(style[`overflow${axis}`])) continue;
      const box = element === root ? (scrollingElement ?? root) : element;
      const before = box[position];
      box.scrollBy({ [side]: amount(box[size]), behavior: "instant" });
      if (box[position] !== before) return;
      const overflows = box[axis === "X" ? "scrollWidth" : "scrollHeight"] > box[size];
      if (overflows && /contain|none/.test(style[`overscrollBehavior${axis}`])) return;
    }
    if (defaultView?.frameElement) scroll(defaultView.frameElement, axis, amount);
  }

  return {
    wheel(from: Element, x: number, y: number): void {
      if (x) scroll(from, "X", () => x);
      if (y) scroll(from, "Y", () => y);
    },
    key(from: Element, { key, shiftKey, command }: Stroke): void {
      const sign = /Up|Left|Home/.test(key) || (key === " " && shiftKey) ? -1 : 1;
      const toEnd = /^(?:Home|End)$/.test(key) || (command && "unit" in command && command.unit === "documentboundary");
      if (toEnd) scroll(from, "Y", () => sign * 2 ** 24);
      else if (/^(?:PageUp|PageDown| )$/.test(key)) scroll(from, "Y", (size) => sign * size * PAGE);
      else if (key.startsWith("Arrow")) scroll(from, /Left|Right/.test(key) ? "X" : "Y", () => sign * LINE);
    },
  };
}
