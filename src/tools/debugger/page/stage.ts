/** The app's windows: live, or as they were at a past step. */

import { onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, type IconName, icon, iconButton } from "../../../ui/page/dom.ts";
import type { Rect, WindowView } from "../../drive/state.ts";
import { wireScreen } from "./screen.ts";
import { act, isLive, set, state, type Tool, view } from "./store.ts";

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
  wireScreen({
    element: screen,
    window: () => window,
    highlight: (found) => fill(picked, found && outline("picked", found.box, window, found.locator)),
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
    fill(picked);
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

function drawWindows(): void {
  const stage = byId("stage");
  const figures = new Map<number, ReturnType<typeof createFigure>>();
  const empty = () =>
    state.phase === "starting" ? "Starting the app…" : state.app ? "No window is open." : "No app runs.";
  view(
    () => [shownWindows(), isLive(), state.moment, empty()],
    () => {
      const elements = shownWindows().map((window) => {
        const figure = figures.get(window.id) ?? createFigure(window);
        figures.set(window.id, figure);
        figure.update(window);
        return figure.element;
      });
      for (const child of [...stage.children]) if (!elements.includes(child as HTMLElement)) child.remove();
      elements.forEach((element, index) => {
        if (stage.children[index] !== element) stage.insertBefore(element, stage.children[index] ?? null);
      });
      if (elements.length === 0) stage.append(h("p", "empty", empty()));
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
