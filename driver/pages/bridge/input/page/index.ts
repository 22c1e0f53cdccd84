import type { frameMatrix } from "../../../../playwright/webkit-boxes.ts";
import type { Realm } from "../../page/types.ts";
import type { Caret, imitateCaret } from "./caret.ts";
import type { Controls, imitateControls } from "./controls.ts";
import type { Dragging, imitateDragging } from "./dragging.ts";
import type { Editing, imitateEditing } from "./editing.ts";
import type { Focus, imitateFocus } from "./focus.ts";
import type { imitateKeyboard } from "./keyboard.ts";
import type { imitateDismissal, Layers } from "./layers.ts";
import type { imitateMouse } from "./mouse.ts";
import type { imitateScrolling, Scrolling } from "./scrolling.ts";
import type { imitateStates, States } from "./states.ts";
import type { makeTools, Tools } from "./tools.ts";
import type { Inputs, Mouse, Outcome, Stroke } from "./types.ts";

/** The functions of this folder, which reach the page as text and so cannot import each other. */
export interface Makers {
  frameMatrix: typeof frameMatrix;
  makeTools: typeof makeTools;
  imitateStates: typeof imitateStates;
  imitateFocus: typeof imitateFocus;
  imitateCaret: typeof imitateCaret;
  imitateEditing: typeof imitateEditing;
  imitateControls: typeof imitateControls;
  imitateDismissal: typeof imitateDismissal;
  imitateScrolling: typeof imitateScrolling;
  imitateDragging: typeof imitateDragging;
  imitateMouse: typeof imitateMouse;
  imitateKeyboard: typeof imitateKeyboard;
}

export interface Parts {
  tools: Tools;
  states: States;
  focus: Focus;
  caret: Caret;
  editing: Editing;
  controls: Controls;
  layers: Layers;
  scrolling: Scrolling;
  beginDrag: Dragging;
}

/** Runs in the page. Serves the operation "input", and names the iframe if an input belongs to one. */
export function serveInput(realm: Realm, mark: string, makers: Makers): void {
  const tools = makers.makeTools(realm, mark);
  const { view, notes, elementAt, focused } = tools;
  const focus = makers.imitateFocus(tools);
  const parts: Parts = {
    tools,
    focus,
    states: makers.imitateStates(realm, tools),
    caret: makers.imitateCaret(tools),
    editing: makers.imitateEditing(tools),
    controls: makers.imitateControls(tools, focus),
    layers: makers.imitateDismissal(tools),
    scrolling: makers.imitateScrolling(tools),
    beginDrag: makers.imitateDragging(tools),
  };
  const [mouse, keyboard] = [makers.imitateMouse(parts), makers.imitateKeyboard(parts)];
  for (const type of ["input", "change"] as const) realm.on(type, keyboard.follow);

  function into(element: HTMLElement | null): Outcome["into"] {
    const frameId = element && realm.frameOf(element);
    return frameId ? { frameId, matrix: makers.frameMatrix([null, element]) } : undefined;
  }

  /** `held` says that a button went down in this document, which then keeps the mouse. */
  async function perform(name: keyof Inputs, input: never, held: boolean): Promise<Outcome | undefined> {
    if (name === "keyDown" && (input as Stroke).key === "Escape" && (await mouse.cancelDrag())) return;
    if (name === "insert" || name === "keyDown" || name === "keyUp") {
      const frame = into(focused());
      if (frame) return { into: frame };
      return void (await (name === "insert" ? parts.editing.type(input) : keyboard[name](input)));
    }
    const { x, y } = input as Mouse;
    const frame = name === "leave" || mouse.holds() ? undefined : into(elementAt(x, y));
    if (name === "find") return { into: frame };
    if (frame) await mouse.aim(input);
    // As in the engines, an iframe swallows the moves of a mouse that its parent has not captured.
    if (frame && !(held && name === "up")) return { into: frame };
    await mouse[name](input);
    if (name === "move" && (input as Inputs["move"]).rests) parts.states.noteUnreadable();
  }

  realm.operations.input = async (name: keyof Inputs, input: never, held: boolean): Promise<Outcome> => {
    const outcome = view.document.documentElement ? await perform(name, input, held) : undefined;
    parts.states.refresh();
    return { ...outcome, notes: notes.splice(0) };
  };
}
