import { drawTheme, onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, icon } from "../../../ui/page/dom.ts";
import type { Update } from "../../drive/state.ts";
import { hasFailed, statusOf } from "../../drive/summary.ts";
import { act, onUpdate, restart, set, state, view } from "./store.ts";

const canMove = () => ["starting", "running", "paused"].includes(state.phase);

/** A key that is held goes at the run's pace. Any other waits for its turn. */
function move(name: "step" | "continue", event: Event): void {
  if (state.phase === "paused") send(name);
  else if (canMove() && !(event as KeyboardEvent).repeat) set({ early: [...state.early, name] });
}

function send(name: "step" | "continue"): void {
  set({ moment: null, phase: "running" });
  void act(name);
}

/** Makes the moves that are waiting, one at each pause. A new failure is not passed over. */
function catchUp({ state: changes }: Update): void {
  const [next, ...early] = state.early;
  if (!next) return;
  if (changes?.errors?.length || !canMove()) set({ early: [] });
  else if (changes?.phase === "paused") {
    set({ early });
    send(next);
  }
}

const CONTROLS = [
  { label: "Continue", icon: "play", keys: ["c", "F8"], run: (event: Event) => move("continue", event) },
  { label: "Step", icon: "step", keys: ["s", "F10"], run: (event: Event) => move("step", event) },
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
  const back = button({}, () => act("backToRecording"), h("span", "dot"), "Back to recording");
  fill(byId("controls"), ...buttons, back);
  view(
    () => [state.phase, state.connected, !state.script, state.hasRecording],
    () => {
      back.hidden = !state.hasRecording || !state.connected;
      for (const one of buttons) {
        const moves = one.ariaLabel !== "Restart";
        one.disabled = !state.connected || (moves && !canMove());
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
      const select = h("select", { ariaLabel: "Test" }, ...tests.map(({ label }) => h("option", {}, label)));
      const index = tests.findIndex(({ id }) => id === chosen?.id);
      if (!chosen) select.append(h("option", { disabled: true }, "Choose a test"));
      select.selectedIndex = chosen ? index : tests.length;
      select.onchange = () => {
        restart({ test: select.selectedIndex });
        select.selectedIndex = index;
      };
      fill(byId("test"), tests.length > (chosen ? 1 : 0) ? select : chosen?.label);
    },
  );
  view(
    () => state.app?.runtime,
    () => fill(byId("runtime"), state.app?.runtime),
  );
}
