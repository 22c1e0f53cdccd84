/** Turns the mouse and the keys on a window's picture into commands. */

import { toast } from "../../../ui/page/chrome.ts";
import { h } from "../../../ui/page/dom.ts";
import type { Modifier, Point, Rect, Spot, WindowView } from "../../drive/state.ts";
import { showLocator } from "./prompt.ts";
import { act, isLive, send, set, state } from "./store.ts";

const DRAG_PIXELS = 5;
/** A turn of the wheel is many events, and should be one line of a script. */
const WHEEL_MS = 120;
const NOT_SENT = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|Dead|Process|Unidentified|F8|F10)$/;

export interface Screen {
  element: HTMLElement;
  window(): WindowView;
  /** The others are too small to aim in. */
  isInFront(): boolean;
  /** Outlines what the picker is over. */
  highlight(found?: { box: Rect; locator: string }): void;
}

const takesInput = () => isLive() && state.moment === null;

function modifiersOf(event: MouseEvent | KeyboardEvent): Modifier[] {
  const held = { ControlOrMeta: event.ctrlKey || event.metaKey, Alt: event.altKey, Shift: event.shiftKey };
  return (Object.keys(held) as Modifier[]).filter((name) => held[name]);
}

function offerOptions(labels: string[], event: MouseEvent, spot: Spot): void {
  const items = labels.map((label, index) => h("button", { role: "option", onclick: () => choose(index) }, label));
  const list = h("div", { className: "options", role: "listbox", ariaLabel: "Options", popover: "auto" }, ...items);
  const choose = (index: number) => {
    list.hidePopover();
    void act("select", spot, index);
  };
  list.ontoggle = () => list.matches(":popover-open") || list.remove();
  Object.assign(list.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
  document.body.append(list);
  list.showPopover();
}

async function useTool(spot: Spot, event: MouseEvent): Promise<void> {
  const { tool } = state;
  set({ tool: "use" });
  if (tool === "pick") showLocator(await act("pick", spot));
  else if (tool === "hover") await act("hover", spot);
  else if (tool === "text") await act("checkText", spot);
  else if (tool === "baseline") await act("checkBaseline", spot.window);
  else {
    const button = event.button === 2 ? "right" : "left";
    const options = await act("click", spot, { button, count: event.detail || 1, modifiers: modifiersOf(event) });
    if (options) offerOptions(options, event, spot);
  }
}

function wireMouse(screen: Screen): void {
  const { element } = screen;
  const spotOf = ({ clientX, clientY }: MouseEvent): Spot => {
    const { id, width } = screen.window();
    const box = element.getBoundingClientRect();
    const scale = width / box.width;
    return { window: id, x: Math.floor((clientX - box.x) * scale), y: Math.floor((clientY - box.y) * scale) };
  };

  let down: Spot | undefined;
  const drag = async (from: Spot, to: Point) => {
    const place = await act("drag", from, to);
    if (place) toast(`The window has moved to ${place.x}, ${place.y}.`);
  };
  element.oncontextmenu = (event) => event.preventDefault();
  // A drag may end outside the picture.
  element.onpointerdown = ({ pointerId }) => element.setPointerCapture(pointerId);
  element.onmousedown = (event) => {
    down = takesInput() && screen.isInFront() && event.button !== 1 ? spotOf(event) : undefined;
  };
  element.onmouseup = (event) => {
    const [from, to] = [down, spotOf(event)];
    down = undefined;
    if (!from) return;
    screen.highlight();
    if (state.tool === "use" && Math.hypot(to.x - from.x, to.y - from.y) > DRAG_PIXELS) void drag(from, to);
    else void useTool(from, event);
  };

  let wanted: Spot | undefined;
  let asking = false;
  const isPicking = () => takesInput() && screen.isInFront() && ["pick", "text", "hover"].includes(state.tool);
  element.onmouseleave = () => {
    wanted = undefined;
    screen.highlight();
  };
  element.onmousemove = async (event) => {
    wanted = spotOf(event);
    if (asking) return;
    asking = true;
    for (let asked: Spot | undefined; wanted && wanted !== asked && isPicking(); ) {
      asked = wanted;
      const found = await send("pick", asked).catch(() => undefined);
      screen.highlight(wanted && isPicking() ? found : undefined);
    }
    asking = false;
  };

  let turned: Point | undefined;
  element.onwheel = (event) => {
    if (!takesInput() || !screen.isInFront() || event.ctrlKey) return;
    event.preventDefault();
    const spot = spotOf(event);
    const flush = () => {
      void act("scroll", spot, turned as Point);
      turned = undefined;
    };
    if (!turned) setTimeout(flush, WHEEL_MS);
    turned = { x: (turned?.x ?? 0) + event.deltaX, y: (turned?.y ?? 0) + event.deltaY };
  };
}

/** Whether the app's clipboard is newer than this machine's, which can change only while the page is left. */
let hasCopied = false;
addEventListener("blur", () => (hasCopied = false));
addEventListener("copy", () => (hasCopied = false));

function wireKeys({ element, window }: Screen): void {
  element.onkeydown = (event) => {
    const { key } = event;
    const isLetter = [...key].length === 1;
    // A letter has its Shift or AltGr in it already. In a shortcut, Caps Lock does not count.
    const isTyped = isLetter && ((!event.ctrlKey && !event.metaKey) || event.getModifierState("AltGraph"));
    const name = isTyped
      ? key
      : [...modifiersOf(event), isLetter && !event.shiftKey ? key.toLowerCase() : key].join("+");
    if (name === "Shift+Escape") return element.blur();
    if (!takesInput() || state.tool !== "use" || NOT_SENT.test(key)) return;
    if (name === "ControlOrMeta+v" && !hasCopied) return;
    hasCopied ||= /^ControlOrMeta\+[cx]$/.test(name);
    event.preventDefault();
    void act("press", window().id, name);
  };
  element.onpaste = (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (text && takesInput()) void act("type", window().id, text);
  };
}

export function wireScreen(screen: Screen): void {
  wireMouse(screen);
  wireKeys(screen);
}
