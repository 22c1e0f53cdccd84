/** Runs inside a webview, so it stands alone. Like in-page.ts, it leaves the DOM as it is and uses no timer. */
import type { Point, Rect } from "../protocol/shapes.ts";

/** Rectangles are CSS pixels from the top left corner of what is pictured. */
export interface Scrolling {
  /** All that scrolling can bring into view. */
  reach: Rect;
  /** Whether that leaves out a part of what is larger than its window. */
  isCut: boolean;
  /** Scrolls as near to this corner as it can. Returns what is in view then, and where the origin is in the page. */
  show(corner: Point): { seen: Rect; origin: Point };
  /** Puts the page back as it was. */
  end(): void;
}

/** Nothing, if all of `element` is in view. With `isPage` it stands for its whole document. */
export function beginScrolling(element: Element, isPage: boolean): Scrolling | undefined {
  const style = (node: Element) => (node.ownerDocument.defaultView as Window).getComputedStyle(node);
  const parentOf = (node: Element) =>
    node.assignedSlot ?? node.parentElement ?? (node.getRootNode() as ShadowRoot).host;
  const rootOf = ({ ownerDocument }: Element) => ownerDocument.scrollingElement ?? ownerDocument.documentElement;

  /** What cuts the element off, innermost first, each with the iframes between the two. */
  const ports: { node: Element; frames: Element[]; byPerson: boolean; scrolls: boolean }[] = [];
  const around = new Set<Element>();
  const frames: Element[] = [];
  for (let inner: Element | null | undefined = element; inner; ) {
    const [root, { body, documentElement, defaultView }]: [Element, Document] = [rootOf(inner), inner.ownerDocument];
    let { position } = style(inner);
    around.add(inner);
    for (let node = parentOf(inner); node; node = parentOf(node)) {
      around.add(node);
      const { position: own, transform, overflow } = style(node);
      const escapes = transform === "none" && (position === "fixed" || (position === "absolute" && own === "static"));
      if (escapes) continue;
      position = own;
      // The body hands its overflow to the viewport, unless the root has its own.
      const isViewport = node === documentElement || (node === body && style(documentElement).overflow === "visible");
      if (!isViewport && /auto|scroll|hidden/.test(overflow))
        ports.push({ node, frames: [...frames], byPerson: /auto|scroll/.test(overflow), scrolls: true });
    }
    ports.push({ node: root, frames: [...frames], byPerson: true, scrolls: position !== "fixed" });
    inner = defaultView?.frameElement;
    if (inner) frames.push(inner);
  }

  const root = rootOf(element);
  const boxOf = () =>
    isPage
      ? { x: -root.scrollLeft - leftOfOrigin, y: -root.scrollTop, width: root.scrollWidth, height: root.scrollHeight }
      : element.getBoundingClientRect();
  const leftOfOrigin = style(document.body ?? root).direction === "rtl" ? root.scrollWidth - root.clientWidth : 0;
  const insideOf = (node: Element): Rect => {
    const { x, y } = node === rootOf(node) ? { x: -node.clientLeft, y: -node.clientTop } : node.getBoundingClientRect();
    return { x: x + node.clientLeft, y: y + node.clientTop, width: node.clientWidth, height: node.clientHeight };
  };
  const inView = (cutting = ports): Rect => {
    const box = boxOf();
    let [left, top, right, bottom] = [0, 0, box.width, box.height];
    for (const { node, frames } of cutting) {
      const port = insideOf(node);
      const x = frames.reduce((x, frame) => x - insideOf(frame).x, port.x - box.x);
      const y = frames.reduce((y, frame) => y - insideOf(frame).y, port.y - box.y);
      [left, top] = [Math.max(left, x), Math.max(top, y)];
      [right, bottom] = [Math.min(right, x + port.width), Math.min(bottom, y + port.height)];
    }
    return { x: left, y: top, width: right - left, height: bottom - top };
  };

  // What a parent hides on purpose is no part of the picture. Only a window or a scrollbar counts as a cut.
  const [whole, now] = [boxOf(), inView(ports.filter(({ byPerson }) => byPerson))];
  if (now.width > whole.width - 1 && now.height > whole.height - 1) return undefined;

  const places = ports.map(({ node }) => ({ node, left: node.scrollLeft, top: node.scrollTop }));
  /** Each port in turn brings the corner to its own top left. */
  const scrollTo = (corner: Point) => {
    for (const { node, frames, scrolls } of ports) {
      const [box, port] = [boxOf(), insideOf(node)];
      const left = frames.reduce((x, frame) => x + insideOf(frame).x, box.x + corner.x - port.x);
      const top = frames.reduce((y, frame) => y + insideOf(frame).y, box.y + corner.y - port.y);
      if (scrolls) node.scrollBy({ left: Math.floor(left), top: Math.floor(top), behavior: "instant" });
    }
    return inView();
  };

  // An animation overrides the page's styles without an attribute or a sheet that the page or its CSP could see.
  const overrides: Animation[] = [];
  const override = (node: Element, styles: Keyframe) => {
    overrides.push(node.animate([styles, styles], { fill: "forwards" }));
  };
  const all: Element[] = ports.flatMap(({ node }) => (node === rootOf(node) ? node.ownerDocument.documentElement : []));
  const fixed: Element[] = [];
  const own = new Set(isPage ? [] : [element]);
  for (const node of all) {
    if (own.has(parentOf(node))) own.add(node);
    for (const child of [...node.children, ...(node.shadowRoot?.children ?? [])]) all.push(child);
    const { position } = style(node);
    if (position === "sticky") override(node, { inset: "auto" });
    if (position === "fixed" && !around.has(node)) fixed.push(node);
  }
  for (const { node } of ports) override(node, { scrollSnapType: "none" });

  const [first, last] = [scrollTo({ x: 0, y: 0 }), scrollTo({ x: whole.width - 1, y: whole.height - 1 })];
  const [right, bottom] = [last.x + last.width, last.y + last.height];
  let shown = 0;
  return {
    reach: { x: first.x, y: first.y, width: right - first.x, height: bottom - first.y },
    isCut:
      (whole.width > innerWidth && right - first.x < whole.width - 1) ||
      (whole.height > innerHeight && bottom - first.y < whole.height - 1),
    show(corner) {
      // What is fixed would hide a strip of each part. A page has it in its first part, and so has what it belongs to.
      for (const node of fixed) if (shown === (isPage || own.has(node) ? 1 : 0)) override(node, { opacity: 0 });
      shown++;
      const seen = scrollTo(corner);
      const { x, y } = boxOf();
      return { seen, origin: { x, y } };
    },
    end() {
      for (const { node, left, top } of places) node.scrollTo({ left, top, behavior: "instant" });
      for (const animation of overrides) animation.cancel();
    },
  };
}
