import type { Parts } from "./index.ts";
import type { Mouse, Press, Turn } from "./types.ts";

/** Runs in the page. The mouse's events in the order of UI Events and Pointer Events, and what follows from each. */
export function imitateMouse({ tools, states, focus, caret, editing, controls, layers, scrolling, beginDrag }: Parts) {
  const { view, chainOf, elementAt, fire, fireWithoutDefault, plain, last, notes } = tools;
  const [POINTER_ID, DRAG_PX] = [1, 4];
  /** What each button went down on. */
  const pressed = new Map<number, HTMLElement>();
  let hovered: HTMLElement[] = [];
  let [previous, now]: [Mouse?, Mouse?] = [];
  let [captor, nextCaptor]: [HTMLElement?, HTMLElement?] = [];
  /** A cancelled `pointerdown` holds the mouse's events back until the release. */
  let muted = false;
  let grip: { source: HTMLElement; at: Mouse } | undefined;
  let drag: Awaited<ReturnType<typeof beginDrag>>;

  // The engine knows of no pressed pointer, so it would not capture one.
  const { prototype } = view.Element;
  const { setPointerCapture, releasePointerCapture, hasPointerCapture } = prototype;
  const isOurs = (id: number) => id === POINTER_ID && now !== undefined && view.event?.isTrusted !== true;
  Object.assign(prototype, {
    setPointerCapture(this: HTMLElement, id: number) {
      if (!isOurs(id) || !this.isConnected) setPointerCapture.call(this, id);
      else if (now?.buttons) nextCaptor = this;
    },
    releasePointerCapture(this: HTMLElement, id: number) {
      if (!isOurs(id)) releasePointerCapture.call(this, id);
      else if (nextCaptor === this) nextCaptor = undefined;
    },
    hasPointerCapture(this: HTMLElement, id: number) {
      return (id === POINTER_ID && nextCaptor === this) || hasPointerCapture.call(this, id);
    },
  });

  function initOf(type: string, more: object) {
    const at = now as Mouse;
    const round = type.includes("pointer") ? Number : Math.floor;
    const [clientX, clientY] = [round(at.x), round(at.y)];
    const moved = type.endsWith("move") && previous;
    return {
      ...{ ...plain, ...at, clientX, clientY, screenX: view.screenX + clientX, screenY: view.screenY + clientY },
      ...(moved && { movementX: clientX - round(moved.x), movementY: clientY - round(moved.y) }),
      ...(/enter|leave/.test(type) && { bubbles: false, composed: false }),
      ...{ cancelable: !/enter|leave|cancel|capture/.test(type), button: type.includes("pointer") ? -1 : 0 },
      ...{ pointerId: POINTER_ID, pointerType: "mouse", isPrimary: true, pressure: at.buttons ? 0.5 : 0 },
      ...more,
    };
  }

  async function send(target: Element | Document, type: string, more = {}): Promise<boolean> {
    const isDisabled = (element: Element) => element.matches(":is(button, input, select, textarea):disabled");
    if (/click|mouse(?:down|up)/.test(type) && chainOf(target as Element).some(isDisabled)) return false;
    const event = new (/^(?:mouse|dbl)/.test(type) ? view.MouseEvent : view.PointerEvent)(type, initOf(type, more));
    if (type === "mousedown" && controls.owns(target as HTMLElement))
      return fireWithoutDefault(target as Element, event);
    return fire(target, event);
  }

  async function hover(target: HTMLElement | null, kinds = ["pointer", "mouse"]): Promise<void> {
    const [before, after] = [hovered.filter(({ isConnected }) => isConnected), chainOf(target)];
    const [from, stays] = [hovered[0]?.isConnected ? hovered[0] : null, hovered[0] === after[0]];
    hovered = after;
    states.pointer.hover = after;
    if (stays) return;
    states.refresh();
    for (const kind of kinds) {
      if (from) await send(from, `${kind}out`, { relatedTarget: target });
      for (const left of before) if (!after.includes(left)) await send(left, `${kind}leave`, { relatedTarget: target });
      if (target) await send(target, `${kind}over`, { relatedTarget: from });
      for (const entered of after.toReversed())
        if (!before.includes(entered)) await send(entered, `${kind}enter`, { relatedTarget: from });
    }
  }

  /** Settles who has captured the pointer, and moves it onto the element that gets its next event. */
  async function aim(at: Mouse): Promise<HTMLElement> {
    [previous, now] = [now, at];
    if (!nextCaptor?.isConnected) nextCaptor = undefined;
    const [lost, got] = captor === nextCaptor ? [] : [captor, nextCaptor];
    captor = nextCaptor;
    if (lost) await send(lost.isConnected ? lost : view.document, "lostpointercapture");
    const under = captor ?? elementAt(at.x, at.y);
    await hover(under);
    if (got) await send(got, "gotpointercapture");
    return under ?? view.document.documentElement;
  }

  function letGo(): void {
    [grip, nextCaptor, muted, states.pointer.active] = [undefined, undefined, false, []];
    caret.release();
  }

  async function startDrag(source: HTMLElement, from: Mouse): Promise<void> {
    grip = undefined;
    drag = await beginDrag(source, from, async (target, at, text) => {
      focus.press(target);
      await caret.press(target, { ...at, button: 0, count: 1, menu: false });
      caret.release();
      await editing.type(text);
    });
    if (!drag) return;
    letGo();
    pressed.clear();
    await send(captor ?? source, "pointercancel");
    await hover(null, ["pointer"]);
  }

  async function endDrag(drops: boolean): Promise<boolean> {
    const ended = drag;
    drag = undefined;
    await ended?.end(drops);
    return ended !== undefined;
  }

  function noteScrollbar(target: HTMLElement, { x, y }: Mouse): void {
    const { left, top } = target.getBoundingClientRect();
    const { clientLeft, clientTop, clientWidth, clientHeight, scrollWidth, scrollHeight } = target;
    const [pastX, pastY] = [x - left - clientLeft - clientWidth, y - top - clientTop - clientHeight];
    const { overflow, resize } = view.getComputedStyle(target);
    const onBar =
      (pastX > clientLeft && scrollHeight > clientHeight) || (pastY > clientTop && scrollWidth > clientWidth);
    if ((onBar && /auto|scroll/.test(overflow)) || (resize !== "none" && pastX > -12 && pastY > -12))
      notes.push("a press does not move a scrollbar or a resizing corner. Use mouse.wheel to scroll.");
  }

  return {
    aim,
    /** Whether this document keeps the mouse, also over an iframe. */
    holds: () => Boolean(grip ?? drag ?? nextCaptor),
    cancelDrag: () => endDrag(false),

    async move(at: Mouse): Promise<void> {
      if (drag) return drag.move(at);
      const target = await aim(at);
      await send(target, "pointermove");
      if (!muted) await send(target, "mousemove");
      if (grip && Math.hypot(at.x - grip.at.x, at.y - grip.at.y) >= DRAG_PX) {
        await startDrag(grip.source, grip.at);
        return (drag as Awaited<ReturnType<typeof beginDrag>>)?.move(at);
      }
      if (!grip) caret.move(at);
      await controls.move(at);
    },

    async down(press: Press): Promise<void> {
      if (drag) return;
      const { button, count: detail } = press;
      const target = await aim(press);
      const isFirst = (press.buttons & (press.buttons - 1)) === 0;
      pressed.set(button, target);
      Object.assign(last, { pressed: target, byKey: false });
      if (button === 0) states.pointer.active = chainOf(target);
      // Further buttons are moves of a pointer that is down already.
      if (!(await send(target, isFirst ? "pointerdown" : "pointermove", { button })) && isFirst) muted = true;
      if (!muted && (await send(target, "mousedown", { button, detail })) && target.isConnected) {
        focus.press(target);
        if (button === 0 && !press.menu) {
          const source = chainOf(target).find((element) => element.draggable || tools.isField(element));
          if (source?.draggable) grip = { source, at: press };
          noteScrollbar(target, press);
          await caret.press(target, press);
          await controls.press(target, press);
        }
      }
      if (press.menu) await send(target, "contextmenu", { button });
    },

    async up(press: Press): Promise<void> {
      if (await endDrag(true)) return;
      const { button, count: detail } = press;
      const target = await aim(press);
      const [began, captured] = [pressed.get(button), captor];
      pressed.delete(button);
      if (began) await layers.click([began, target], press.x, press.y);
      await send(target, press.buttons ? "pointermove" : "pointerup", { button });
      if (!muted) await send(target, "mouseup", { button, detail });
      if (!press.buttons) {
        letGo();
        if (captor) await send(captor, "lostpointercapture");
        captor = undefined;
      }
      await controls.release();
      const shared = began?.isConnected && chainOf(began).find((each) => chainOf(target).includes(each));
      const clicked = began && (captured ?? shared);
      if (clicked && detail > 0 && !(press.menu && button === 0)) {
        await send(clicked, button === 0 ? "click" : "auxclick", { button, detail });
        if (button === 0 && detail === 2) await send(clicked, "dblclick", { detail });
      }
      await aim(press);
    },

    async wheel(turn: Turn): Promise<void> {
      const target = await aim(turn);
      if (!(await fireWithoutDefault(target, new view.WheelEvent("wheel", initOf("wheel", {}))))) return;
      if (!turn.ctrlKey) scrolling.wheel(target, turn.deltaX, turn.deltaY);
      await aim(turn);
    },

    async leave(at: Mouse): Promise<void> {
      now = at;
      await hover(null);
    },
  };
}
