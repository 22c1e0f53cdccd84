import type { Parts } from "./index.ts";
import type { Stroke } from "./types.ts";

/** Runs in the page. A key's events in the order of UI Events, and what follows from each. */
export function imitateKeyboard({ tools, focus, editing, controls, layers, scrolling }: Parts) {
  const { view, fire, fireWithoutDefault, focused, isEditable, isField, changed, plain, last, refuse } = tools;
  const BUTTON =
    "button, summary, input:is([type=button], [type=submit], [type=reset], [type=image], [type=file], [type=color])";
  const TICKED = "input:is([type=checkbox], [type=radio])";
  /** The control that Space went down on. */
  let armed: HTMLElement | undefined;

  function eventOf(type: string, stroke: Stroke): KeyboardEvent {
    const { key } = stroke;
    const charCode = type === "keypress" ? stroke.text.charCodeAt(0) : 0;
    const keyCode = charCode || stroke.keyCode;
    const event = new view.KeyboardEvent(type, { ...plain, ...stroke, charCode, keyCode, which: keyCode });
    if (!("keyIdentifier" in event)) return event;
    // Given to the constructor, this would have WebKit act on some keys by itself.
    const point =
      { Backspace: 8, Tab: 9, Escape: 27, Delete: 127 }[key] ?? (key.length === 1 && key.toUpperCase().charCodeAt(0));
    const value = point ? `U+${point.toString(16).toUpperCase().padStart(4, "0")}` : key.replace("Arrow", "");
    return Object.defineProperty(event, "keyIdentifier", { value });
  }

  /** WebKit presses a button and submits a form for a script's `keypress`. */
  function engineActsOnEnter(stroke: Stroke): boolean {
    let acts = false;
    const button = view.document.createElement("button");
    button.addEventListener("click", () => (acts = true));
    button.dispatchEvent(eventOf("keypress", stroke));
    return acts;
  }

  /** HTML's implicit submission. */
  function submit({ form }: HTMLInputElement): void {
    if (!form) return;
    const all = [...(form.getRootNode() as Document).querySelectorAll<HTMLInputElement>("button, input")];
    const own = all.filter((control) => control.form === form);
    const button = own.find(({ type }) => type === "submit" || type === "image");
    if (button) button.click();
    else if (own.filter(isField).length <= 1) form.requestSubmit();
  }

  /** The fields with an edit for which the engine still owes a `change`, and the value that has had one from Enter. */
  const [edited, committed] = [new WeakSet<EventTarget>(), new WeakMap<EventTarget, string>()];
  function follow(event: Event): void {
    const field = event.composedPath()[0] as HTMLInputElement;
    if (!event.isTrusted) return;
    if (event.type === "input") edited.add(field);
    else if (!edited.delete(field) && committed.get(field) === field.value) event.stopImmediatePropagation();
  }

  async function enter(target: HTMLElement, stroke: Stroke): Promise<void> {
    const input = target as HTMLInputElement;
    if (target.localName !== "input" && isEditable(target)) return editing.newLine(stroke.shiftKey);
    if (engineActsOnEnter(stroke)) return;
    if (target.matches(BUTTON)) return target.click();
    if (target.localName !== "input") return;
    if (edited.delete(input)) {
      committed.set(input, input.value);
      await changed(input, ["change"]);
    }
    submit(input);
  }

  const scrollOrigin = (target: HTMLElement) =>
    target === view.document.body && last.pressed?.isConnected ? last.pressed : target;

  /** What a key with a character does. */
  async function press(stroke: Stroke): Promise<void> {
    const target = focused();
    if (!(await (target.localName === "select" ? fireWithoutDefault : fire)(target, eventOf("keypress", stroke))))
      return;
    if (await controls.key(target, stroke)) return;
    if (stroke.key === "Enter") await enter(target, stroke);
    else if (isEditable(focused())) await editing.type(stroke.text);
    else if (stroke.key === " " && !armed) scrolling.key(scrollOrigin(target), stroke);
  }

  return {
    follow,
    async keyDown(stroke: Stroke): Promise<void> {
      const { key, text, command, altKey, ctrlKey, metaKey } = stroke;
      if (!/^(?:Shift|Control|Alt|Meta)$/.test(key)) last.byKey = true;
      const first = focused();
      if (!(await fire(first, eventOf("keydown", stroke)))) return;
      const target = focused();
      if (key === " " && target === first && target.matches(`${BUTTON}, ${TICKED}`)) armed = target;
      if (key === "Enter" && target === first && target.matches(":any-link") && !target.isContentEditable)
        await fire(target, new view.PointerEvent("click", { ...plain, ...stroke, pointerId: -1 }));
      else if (altKey && /^\w$/.test(key) && view.document.querySelector(`[accesskey="${key}" i]`))
        refuse("An accesskey is not imitated");
      else if (text) await press(stroke);
      else if (key === "Tab" && !ctrlKey && !metaKey) focus.tab(stroke.shiftKey);
      else if (
        key === "Escape" &&
        target.matches("input[type=search]:read-write") &&
        (target as HTMLInputElement).value
      ) {
        (target as HTMLInputElement).select();
        await editing.type("");
      } else if (key === "Escape") await layers.escape();
      else if (altKey || ctrlKey || metaKey || !(await controls.key(target, stroke))) {
        if (!command || !(await editing.perform(command))) scrolling.key(scrollOrigin(target), stroke);
      }
    },

    async keyUp(stroke: Stroke): Promise<void> {
      const target = focused();
      const proceeds = await fire(target, eventOf("keyup", stroke));
      if (stroke.key !== " ") return;
      if (proceeds && armed === target && !target.matches("[type=radio]:checked")) target.click();
      armed = undefined;
    },
  };
}
