/**
 * Runs in each WebKitGTK page. Playwright makes its input there from events, on which the engine does not act, so
 * this does what the engine would: it moves the focus, and edits text.
 */
export function actOnInput(): void {
  const input = (window as { __pwWebViewInput?: { _insertText?(target: Element, text: string): void } })
    .__pwWebViewInput;
  const mark = Symbol.for("electrobun-driver.input");
  if (!input || mark in input) return;
  Object.assign(input, { [mark]: true });

  // Playwright assigns to `value`, which frameworks such as React take for their own change and ignore.
  const assign = input._insertText?.bind(input);
  input._insertText = (target, text) => {
    if (!document.execCommand("insertText", false, text)) assign?.(target, text);
  };

  const isPlaywrights = (event: Event) => "__pwTrustedSynthetic" in event;
  /** A microtask runs once the page's own listeners have had the event. */
  const byDefault = <K extends "mousedown" | "keydown">(
    type: K,
    act: (event: WindowEventMap[K], target: HTMLElement, path: EventTarget[]) => void,
  ) => {
    const listener = (event: WindowEventMap[K]) => {
      const path = event.composedPath();
      if (isPlaywrights(event))
        queueMicrotask(() => event.defaultPrevented || act(event, path[0] as HTMLElement, path));
    };
    addEventListener(type, listener, true);
  };

  for (const half of ["down", "up"] as const) {
    const before = (event: MouseEvent) => {
      if (!isPlaywrights(event)) return;
      const { clientX, clientY, button, buttons, ctrlKey, shiftKey, altKey, metaKey } = event;
      const pointer = {
        pointerId: 1,
        pointerType: "mouse",
        isPrimary: true,
        bubbles: true,
        cancelable: true,
        composed: true,
      };
      const init = { ...pointer, clientX, clientY, button, buttons, ctrlKey, shiftKey, altKey, metaKey };
      event.composedPath()[0]?.dispatchEvent(new PointerEvent(`pointer${half}`, init));
    };
    addEventListener(`mouse${half}`, before, true);
  }

  const FOCUSABLE =
    ":is(a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]):not(:disabled)";
  byDefault("mousedown", (_event, _target, path) => {
    const field = path.find((node): node is HTMLElement => node instanceof HTMLElement && node.matches(FOCUSABLE));
    if (!field) return (document.activeElement as HTMLElement | null)?.blur();
    const entering = !field.matches(":focus");
    field.focus({ preventScroll: true, focusVisible: field.matches("input, textarea") } as FocusOptions);
    // Most clicks land to the right of a field's text.
    if (entering && field.matches("input, textarea")) getSelection()?.modify("move", "forward", "documentboundary");
  });

  function tab(from: Element, step: number): void {
    const stops = [...document.querySelectorAll<HTMLElement>(FOCUSABLE)]
      .filter((stop) => (stop.tabIndex >= 0 || stop.isContentEditable) && stop.getClientRects().length > 0)
      .sort((a, b) => (a.tabIndex > 0 ? a.tabIndex : 1e6) - (b.tabIndex > 0 ? b.tabIndex : 1e6));
    const at = stops.indexOf(from as HTMLElement);
    const next = stops.at(((at < 0 && step < 0 ? 0 : at) + step) % stops.length);
    next?.focus();
    if (next instanceof HTMLInputElement) next.select();
  }

  const COMMANDS: Record<string, string> = {
    Backspace: "delete",
    Delete: "forwardDelete",
    "Control+a": "selectAll",
    "Control+z": "undo",
  };
  const MOVES: Record<string, [direction: string, unit: string]> = {
    ArrowLeft: ["left", "character"],
    ArrowRight: ["right", "character"],
    ArrowUp: ["backward", "line"],
    ArrowDown: ["forward", "line"],
    Home: ["backward", "lineboundary"],
    End: ["forward", "lineboundary"],
  };
  byDefault("keydown", ({ key, ctrlKey, shiftKey }, target) => {
    const command = COMMANDS[ctrlKey ? `Control+${key}` : key];
    const move = target.matches("input, textarea") || target.isContentEditable ? MOVES[key] : undefined;
    if (command) document.execCommand(command);
    else if (move) getSelection()?.modify(shiftKey ? "extend" : "move", ...move);
    else if (key === "Tab") tab(target, shiftKey ? -1 : 1);
  });
}

/** Runs in each WebKitGTK page. A hidden one gets no animation frames, and Playwright waits for one before it acts. */
export function animateWhenHidden(): void {
  const mark = Symbol.for("electrobun-driver.frames");
  if (mark in window) return;
  Object.assign(window, { [mark]: true });
  const { requestAnimationFrame: request, cancelAnimationFrame: cancel, setTimeout: later } = window;
  const pending = new Set<number>();
  window.requestAnimationFrame = (callback) => {
    const run = (time: number) => pending.delete(id) && callback(time);
    const id = request(run);
    pending.add(id);
    if (document.hidden) later(() => run(performance.now()), 16);
    return id;
  };
  window.cancelAnimationFrame = (id) => {
    pending.delete(id);
    cancel(id);
  };
}
