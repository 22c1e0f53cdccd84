import type { Tools } from "./tools.ts";
import type { Field, Mouse, Press } from "./types.ts";

export type Caret = ReturnType<typeof imitateCaret>;
type Place = [node: Node, offset: number];

/** Runs in the page. Puts the caret where a press is, and selects what the mouse is drawn over. */
export function imitateCaret({ view, chainOf, isField, fire, elementAt }: Tools) {
  const selection = () => view.getSelection() as Selection;
  /** Extends the selection that the last press began. */
  let extend: ((to: Mouse) => void) | undefined;

  /** The place in the text under `root` that is nearest to a point. */
  function nearest(root: Element, x: number, y: number): Place {
    const range = view.document.createRange();
    const rectsOf = (node: Node, from: number, to: number) => {
      range.setStart(node, from);
      range.setEnd(node, to);
      return [...range.getClientRects()];
    };
    let best: [distance: number, node?: Text, line?: DOMRect] = [Infinity];
    const texts = view.document.createTreeWalker(root, 4);
    for (let node = texts.nextNode() as Text | null; node; node = texts.nextNode() as Text | null)
      for (const rect of rectsOf(node, 0, node.length)) {
        const distance = Math.max(rect.top - y, y - rect.bottom, 0) * 1e4 + Math.max(rect.left - x, x - rect.right, 0);
        if (distance < best[0]) best = [distance, node, rect];
      }
    const [, node, line] = best;
    if (!node || !line) return [root, 0];
    const sign = view.getComputedStyle(root).direction === "rtl" ? -1 : 1;
    let [low, high] = [0, node.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const rects = rectsOf(node, middle, middle + 1);
      const rect = rects.find(({ width }) => width > 0) ?? rects[0] ?? line;
      const level = rect.top + rect.height / 2;
      const onLine = level < line.bottom && node.data[middle] !== "\n" && sign * (x - rect.left - rect.width / 2) > 0;
      if (level < line.top || onLine) low = middle + 1;
      else high = middle;
    }
    // Not between the halves of a surrogate pair.
    return [node, /[\udc00-\udfff]/.test(node.data[low] ?? "") ? low + 1 : low];
  }

  /** A field's own text cannot be measured, so a copy is laid over it for a moment. */
  function offsetIn(field: Field, { x, y }: Mouse): number {
    if (!field.value) return 0;
    const [style, box] = [view.getComputedStyle(field), field.getBoundingClientRect()];
    const copy = view.document.createElement("div");
    copy.style.setProperty("all", "initial");
    for (const name of style)
      if (
        /^(?:font|padding|letter-|word-|line-height|tab-size|direction|text-(?:align|indent|transform)|overflow-wrap)/.test(
          name,
        )
      )
        copy.style.setProperty(name, style.getPropertyValue(name));
    Object.assign(copy.style, {
      ...{ position: "fixed", visibility: "hidden", boxSizing: "border-box", width: `${field.clientWidth}px` },
      whiteSpace: field.localName === "input" ? "pre" : style.whiteSpace,
      left: `${box.left + field.clientLeft - field.scrollLeft}px`,
      top: `${box.top + field.clientTop - field.scrollTop}px`,
    });
    // The last character gives an empty last line a box.
    copy.textContent = `${field.type === "password" ? "\u2022".repeat(field.value.length) : field.value}\u200b`;
    view.document.documentElement.append(copy);
    const below = field.localName === "textarea" && y > copy.getBoundingClientRect().bottom;
    const offset = below ? Infinity : nearest(copy, x, y)[1];
    copy.remove();
    return Math.min(offset, field.value.length);
  }

  function selectIn(field: Field, anchor: number, end: number): void {
    const [from, to] = [Math.min(anchor, end), Math.max(anchor, end)];
    const direction = end < anchor ? "backward" : "forward";
    if (field.selectionStart !== null) return void field.setSelectionRange(from, to, direction);
    // Fields for numbers and addresses have no such method.
    field.select();
    selection().modify("move", "backward", "lineboundary");
    for (let at = 0; at < to; at++) selection().modify(at < from ? "move" : "extend", "forward", "character");
  }

  function wordAt(text: string, offset: number): [number, number] {
    const word = new Intl.Segmenter(undefined, { granularity: "word" })
      .segment(text)
      .containing(Math.min(offset, text.length - 1));
    return word ? [word.index, word.index + word.segment.length] : [offset, offset];
  }

  function pressInField(field: Field, press: Press): void {
    const { value, selectionStart, selectionEnd, selectionDirection } = field;
    const at = offsetIn(field, press);
    const kept = selectionDirection === "backward" ? selectionEnd : selectionStart;
    const anchor = press.shiftKey ? (kept ?? at) : at;
    if (press.count === 2) selectIn(field, ...wordAt(value, at));
    else if (press.count > 2)
      selectIn(field, value.slice(0, at).lastIndexOf("\n") + 1, value.indexOf("\n", at) + 1 || value.length);
    else {
      selectIn(field, anchor, at);
      extend = (to) => selectIn(field, anchor, offsetIn(field, to));
    }
  }

  /** The engine's answer stops at a shadow root, and may lie outside `within`. */
  function placeAt({ x, y }: Mouse, within: Element): Place {
    const found = view.document.caretRangeFromPoint(x, y);
    if (found && within.contains(found.startContainer)) return [found.startContainer, found.startOffset];
    const under = elementAt(x, y);
    return nearest(under && within.contains(under) ? under : within, x, y);
  }

  return {
    async press(target: HTMLElement, press: Press): Promise<void> {
      extend = undefined;
      if (isField(target)) return pressInField(target, press);
      const chain = chainOf(target);
      const editor = target.isContentEditable ? chain.findLast((element) => element.isContentEditable) : undefined;
      const style = view.getComputedStyle(target);
      const isControl = (element: HTMLElement) => element.draggable || element.matches("button, input, select");
      if (!editor && ((style.userSelect || style.webkitUserSelect) === "none" || chain.some(isControl))) return;
      const whole = editor ?? chain.findLast((element) => element.getRootNode() === target.getRootNode()) ?? target;
      if (!(await fire(target, new view.Event("selectstart", { bubbles: true, cancelable: true })))) return;
      const [node, offset] = placeAt(press, whole);
      // A selection in an editor would give it the focus.
      if (!editor && ((node.nodeType === 1 ? node : node.parentElement) as HTMLElement).isContentEditable)
        return selection().removeAllRanges();
      const { anchorNode, anchorOffset } = selection();
      const anchor: Place = press.shiftKey && anchorNode ? [anchorNode, anchorOffset] : [node, offset];
      const [from, to] = press.count === 2 && node.nodeType === 3 ? wordAt((node as Text).data, offset) : [];
      if (from !== undefined && to !== undefined) return selection().setBaseAndExtent(node, from, node, to);
      selection().setBaseAndExtent(...anchor, node, offset);
      if (press.count > 2) {
        selection().modify("move", "backward", "paragraphboundary");
        selection().modify("extend", "forward", "paragraphboundary");
      } else extend = (to) => anchor[0].isConnected && selection().setBaseAndExtent(...anchor, ...placeAt(to, whole));
    },
    move: (to: Mouse) => extend?.(to),
    release() {
      extend = undefined;
    },
  };
}
