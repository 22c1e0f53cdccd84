import type { Tools } from "./tools.ts";
import type { Mouse } from "./types.ts";

export type Dragging = ReturnType<typeof imitateDragging>;

/** Runs in the page. HTML's drag and drop, within one document. */
export function imitateDragging({ view, fire, plain, elementAt, isEditable, refuse }: Tools) {
  const later = view.setTimeout.bind(view);

  /** Resolves to the drag, unless the page cancels it. `dropText` puts text into a field that has not handled a drop. */
  return async function begin(
    source: HTMLElement,
    from: Mouse,
    dropText: (target: HTMLElement, at: Mouse, text: string) => Promise<void>,
  ) {
    const dataTransfer = new view.DataTransfer();
    const getData = dataTransfer.getData.bind(dataTransfer);
    let readable = true;
    // One that a script has made ignores the effects, and shows its data to every event.
    Object.defineProperties(dataTransfer, {
      effectAllowed: { value: "uninitialized", writable: true },
      dropEffect: { value: "none", writable: true },
      getData: { value: (type: string) => (readable ? getData(type) : "") },
    });
    const send = (target: Element, type: string, at: Mouse, relatedTarget?: Element | null) => {
      readable = type === "dragstart" || type === "drop";
      const cancelable = type !== "dragleave" && type !== "dragend";
      const [clientX, clientY] = [Math.floor(at.x), Math.floor(at.y)];
      return fire(
        target,
        new view.DragEvent(type, { ...plain, ...at, clientX, clientY, cancelable, relatedTarget, dataTransfer }),
      );
    };
    const url = (source as HTMLAnchorElement).href ?? (source as HTMLImageElement).src;
    if (url) for (const type of ["text/uri-list", "text/plain"]) dataTransfer.setData(type, url);
    if (!(await send(source, "dragstart", from))) return undefined;
    const allowed = dataTransfer.effectAllowed.toLowerCase().replace(/^(?:all|uninitialized)$/, "copy link move");
    // Libraries finish starting a drag in a timer, which a person's drag always outlasts.
    await new Promise((resolve) => later(resolve));

    let [over, at, effect] = [null as HTMLElement | null, from, "none" as DataTransfer["dropEffect"]];
    async function move(to: Mouse): Promise<void> {
      at = to;
      await send(source, "drag", at);
      const [before, target] = [over, elementAt(at.x, at.y)];
      over = target;
      effect = "none";
      dataTransfer.dropEffect = (["copy", "move", "link"] as const).find((each) => allowed.includes(each)) ?? "none";
      if (target !== before) {
        if (target) await send(target, "dragenter", at, before);
        if (before) await send(before, "dragleave", at, target);
      } else if (target) {
        const accepts = !(await send(target, "dragover", at)) || (isEditable(target) && getData("text/plain") !== "");
        if (accepts && allowed.includes(dataTransfer.dropEffect)) effect = dataTransfer.dropEffect;
      }
    }

    async function end(drops: boolean): Promise<void> {
      // A person rests on the target for a moment. The page may put another element there as it is entered.
      for (let tries = 0, before = null; tries < 3 && before !== over; tries++) {
        before = over;
        await move(at);
      }
      const target = over;
      dataTransfer.dropEffect = drops ? effect : "none";
      if (target && dataTransfer.dropEffect === "none") await send(target, "dragleave", at);
      else if (target && (await send(target, "drop", at)) && isEditable(target))
        await dropText(target, at, getData("text/plain"));
      await send(source, "dragend", at);
      if (drops && (target ? target.localName === "iframe" : view.parent !== view))
        refuse("A drag from one frame to another is not imitated");
    }
    return { move, end };
  };
}
