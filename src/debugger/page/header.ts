import { hasFailed, statusOf } from "../summary.ts";
import { button, byId, fill, h, icon, iconButton } from "./dom.ts";
import { act, restart, set, state, view } from "./store.ts";

function move(name: "step" | "continue"): void {
  if (state.phase !== "paused") return;
  set({ moment: null });
  void act(name);
}

const CONTROLS = [
  { label: "Continue", icon: "play", keys: ["c", "F8"], run: () => move("continue") },
  { label: "Step", icon: "step", keys: ["s", "F10"], run: () => move("step") },
  { label: "Restart", icon: "restart", keys: ["r"], run: () => restart() },
] as const;

/** Whether a letter belongs to a field, or to the app. */
function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches("input, textarea, select, .screen");
}

export function onKey(keys: readonly string[], run: () => void): void {
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !keys.includes(event.key)) return;
    if (event.key.length === 1 && isTyping(event)) return;
    event.preventDefault();
    run();
  });
}

function drawControls(): void {
  const buttons = CONTROLS.map(({ label, icon: name, keys, run }) => {
    onKey(keys, run);
    const props = {
      ariaLabel: label,
      title: `${label} (${keys.join(" or ")})`,
      className: label === "Step" ? "primary" : "",
    };
    return button(props, run, icon(name), label, h("kbd", {}, keys[0].toUpperCase()));
  });
  fill(byId("controls"), ...buttons);
  view(
    () => [state.phase, state.connected, !state.script],
    () => {
      for (const one of buttons) {
        const moves = one.ariaLabel !== "Restart";
        one.disabled = !state.connected || (moves && state.phase !== "paused");
        one.hidden = moves && state.script !== null;
      }
    },
  );
}

function drawTheme(): void {
  const root = document.documentElement;
  const toggle = () => {
    const isDark = root.style.colorScheme
      ? root.style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.style.colorScheme = isDark ? "light" : "dark";
  };
  fill(byId("theme"), iconButton("theme", "Switch between light and dark", toggle));
}

export function drawHeader(): void {
  drawControls();
  drawTheme();
  const status = () => (!state.connected ? "Disconnected" : state.script?.recording ? "Recording" : statusOf(state));
  view(status, () => {
    const kind = !state.connected
      ? ""
      : hasFailed(state) || state.script?.recording
        ? "failed"
        : (state.outcome ?? state.phase);
    Object.assign(byId("status"), { textContent: status(), className: kind });
    document.title = `${status()} · electrobun-driver`;
  });
  view(
    () => [state.tests, state.chosen],
    () => {
      const { tests, chosen } = state;
      const options = tests.map((title, index) => h("option", { selected: index === chosen }, title));
      const select = h("select", { ariaLabel: "Test" }, ...options);
      select.onchange = () => {
        restart({ test: select.selectedIndex });
        select.selectedIndex = chosen;
      };
      fill(byId("test"), tests.length > 1 ? select : tests[0]);
    },
  );
  view(
    () => state.app?.runtime,
    () => fill(byId("runtime"), state.app?.runtime),
  );
}
