/** The app's windows: live, or as they were at a past step. */

import { onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, type IconName, icon, iconButton } from "../../../ui/page/dom.ts";
import type { Rect, WindowView } from "../../drive/state.ts";
import { wireScreen } from "./screen.ts";
import { act, isLive, onUpdate, set, state, type Tool, view } from "./store.ts";
import { drawZoom } from "./zoom.ts";

const TOOLS: [Tool, IconName, label: string, help: string][] = [
  ["use", "pointer", "Use", "Click and type in the app. Shift+Escape gives the keys back"],
  ["pick", "pick", "Pick locator", "Click an element for its locator (p)"],
  ["hover", "hover", "Hover", "Put the pointer on an element"],
  ["text", "text", "Assert text", "Click an element to assert its text or value"],
  ["baseline", "picture", "Assert baseline", "Click a window to assert its picture"],
];

function outline(className: string, { x, y, width, height }: Rect, window: WindowView, label?: string): HTMLElement {
  const element = h("div", className, label && h("span", "code", label));
  const across = (value: number) => `${(100 * value) / window.width}%`;
  const down = (value: number) => `${(100 * value) / window.height}%`;
  Object.assign(element.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
  return element;
}

/** Moves an outline's label into the picture, where it would stand out of it. */
function keepInside(label: HTMLElement, screen: HTMLElement): void {
  const room = screen.getBoundingClientRect();
  label.style.maxWidth = `${room.width}px`;
  const { left, right, bottom } = label.getBoundingClientRect();
  const over = bottom > room.bottom ? label.offsetHeight + (label.parentElement?.offsetHeight ?? 0) + 6 : 0;
  const up = Math.max(Math.min(over, bottom - label.offsetHeight - room.top), bottom - room.bottom);
  label.style.translate = `${Math.max(Math.min(0, room.right - right), room.left - left)}px ${-up}px`;
}

/** Kept from picture to picture, so that it keeps the focus. */
function createFigure(first: WindowView) {
  let window = first;
  const title = h("span", "title");
  const size = h("span", "size");
  const close = iconButton("cross", "Close the window", () => act("closeWindow", window.id));
  const image = h("img", { alt: "", draggable: false });
  const marks = h("div");
  const picked = h("div");
  const screen = h("div", { className: "screen", tabIndex: 0, role: "application" }, image, marks, picked);
  const element = h("figure", {}, h("figcaption", {}, title, size, close), screen);
  const isInFront = () => element.parentElement === byId("front");
  const bringToFront = () => {
    if (isInFront()) return;
    set({ front: window.id });
    screen.focus();
  };
  element.onclick = bringToFront;
  element.addEventListener("keydown", bringToFront, { capture: true });
  wireScreen({
    isInFront,
    element: screen,
    window: () => window,
    highlight(found) {
      const label = fill(picked, found && outline("picked", found.box, window, found.locator)).querySelector("span");
      if (label) keepInside(label, screen);
    },
  });

  function update(next: WindowView): void {
    window = next;
    const { width, height, picture, problem, webviews, targets } = window;
    fill(title, window.title);
    fill(size, `${width} × ${height}`);
    screen.ariaLabel = window.title;
    close.hidden = !isLive() || state.moment !== null;
    element.style.setProperty("--width", `${width}`);
    element.style.setProperty("--height", `${height}`);
    if (picture) image.src = `pictures/${picture}`;
    if (state.tool === "use") fill(picked);
    fill(
      marks,
      ...webviews
        .slice(1)
        .map(({ id, frame, hidden }) => !hidden && outline("webview", frame, window, `webview ${id}`)),
      ...targets.map((box) =>
        Object.assign(outline("target", box, window), { role: "img", ariaLabel: "The step's target" }),
      ),
      problem && h("p", "problem", problem),
    );
  }
  return { element, update };
}

function shownWindows(): WindowView[] {
  return state.moment === null ? state.windows : (state.steps[state.moment]?.windows ?? []);
}

/** Changes nothing that is in place, so that it keeps the focus. */
function place(parent: HTMLElement, elements: HTMLElement[]): void {
  for (const child of [...parent.children]) if (!elements.includes(child as HTMLElement)) child.remove();
  elements.forEach((element, index) => {
    if (parent.children[index] !== element) parent.insertBefore(element, parent.children[index] ?? null);
  });
}

function drawWindows(): void {
  const figures = new Map<number, ReturnType<typeof createFigure>>();
  const empty = () =>
    state.phase === "starting" ? "Starting the app…" : state.app ? "No window is open." : "No app runs.";
  // A window comes to the front once when it opens, and once for a step that is about it, or each time for a past step.
  const had = new Set<string>();
  const causes = () => [
    ...shownWindows().flatMap(({ id, picture }) => (picture ? { id, cause: `${id} opens`, again: false } : [])),
    ...shownWindows().flatMap(({ id, targets }) =>
      targets.length > 0
        ? { id, cause: `${id} at ${state.moment ?? state.steps.length}`, again: state.moment !== null }
        : [],
    ),
  ];
  onUpdate(({ fresh }) => fresh && state.phase === "starting" && had.clear());
  view(causes, () => {
    for (const { id, cause, again } of causes()) {
      if (again || !had.has(cause)) state.front = id;
      had.add(cause);
    }
  });
  view(
    () => [shownWindows(), isLive(), state.moment, empty(), state.front],
    () => {
      const windows = shownWindows();
      const front = windows.find(({ id }) => id === state.front) ?? windows.at(-1);
      const elementOf = (window: WindowView) => {
        const figure = figures.get(window.id) ?? createFigure(window);
        figures.set(window.id, figure);
        figure.update(window);
        return figure.element;
      };
      place(byId("front"), [front ? elementOf(front) : h("p", "empty", empty())]);
      place(byId("others"), windows.filter((window) => window !== front).map(elementOf));
    },
  );
}

function drawTools(): void {
  const choose = (tool: Tool) =>
    (isLive() || state.phase === "starting") && set({ tool: state.tool === tool ? "use" : tool, moment: null });
  onKey(["p"], () => choose("pick"));
  onKey(["Escape"], () => set({ tool: "use", moment: null }));
  view(
    () => [state.tool, !state.script, isLive()],
    () => {
      const buttons = TOOLS.slice(0, state.script ? undefined : 3).map(([tool, name, label, title]) =>
        button(
          { title, ariaLabel: label, ariaPressed: String(state.tool === tool), disabled: !isLive() },
          () => choose(tool),
          icon(name),
          h("span", {}, label),
        ),
      );
      fill(byId("tools"), ...buttons);
      byId("stage").dataset.tool = state.tool;
    },
  );
}

export function drawStage(): void {
  drawTools();
  drawWindows();
  drawZoom();
  view(
    () => [state.moment, isLive(), state.phase === "starting", state.app?.gone],
    () => {
      const { moment } = state;
      const back = button({}, () => set({ moment: null }), isLive() ? "Back to live" : "Back to the end");
      const ended = state.phase !== "starting" && h("span", { title: state.app?.gone ?? "" }, "The app has closed");
      if (moment !== null) fill(byId("moment"), h("span", "past", `At step ${moment + 1}`), back);
      else fill(byId("moment"), isLive() ? h("span", "live", "Live") : ended);
    },
  );
}
