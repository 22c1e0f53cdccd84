import { drawTheme, onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, icon } from "../../../ui/page/dom.ts";
import type { Update } from "../../drive/state.ts";
import { hasFailed, statusOf } from "../../drive/summary.ts";
import { act, onUpdate, restart, set, state, view } from "./store.ts";

function move(name: "step" | "continue"): void {
  if (state.phase === "starting" || state.early.length > 0) set({ early: [...state.early, name] });
  else if (state.phase === "paused") send(name);
}

function send(name: "step" | "continue"): void {
  set({ moment: null });
  void act(name);
}

/** Makes the moves that were asked for during the start, one at each pause. A failure is not passed over. */
function catchUp({ state: changes }: Update): void {
  const [next, ...early] = state.early;
  if (!next) return;
  if (hasFailed(state) || state.phase === "ended" || state.phase === "byHand") set({ early: [] });
  else if (changes?.phase === "paused") {
    set({ early });
    send(next);
  }
}

const CONTROLS = [
  { label: "Continue", icon: "play", keys: ["c", "F8"], run: () => move("continue") },
  { label: "Step", icon: "step", keys: ["s", "F10"], run: () => move("step") },
  { label: "Restart", icon: "restart", keys: ["r"], run: () => restart() },
] as const;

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
        one.disabled = !state.connected || (moves && state.phase !== "paused" && state.phase !== "starting");
        one.hidden = moves && state.script !== null;
      }
    },
  );
}

export function drawHeader(): void {
  drawControls();
  drawTheme();
  onUpdate(catchUp);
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
