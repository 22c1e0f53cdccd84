/** A failure's message stands under the steps. Its baselines take the place of the live app, which is one key away. */

import { onKey } from "../../../ui/page/chrome.ts";
import { Compare } from "../../../ui/page/compare.ts";
import { button, byId, fill, h, icon, iconButton } from "../../../ui/page/dom.ts";
import { hasFailed } from "../../drive/summary.ts";
import { act, restart, set, state, view } from "./store.ts";

function drawMessage(): void {
  const fold = iconButton(
    "fold",
    "Fold or unfold the failure",
    () => byId("failure").classList.toggle("folded"),
    "fold",
  );
  view(
    () => [state.errors, hasFailed(state)],
    () => {
      const panel = fill(byId("failure"), fold, ...state.errors.map((text) => h("pre", "code", text)));
      panel.hidden = state.errors.length === 0;
      panel.className = hasFailed(state) ? "" : "remark";
    },
  );
}

function drawBaselines(): void {
  const compare = new Compare(byId("compare"));
  /** A past step's picture goes before it. */
  const current = () => (state.moment === null ? state.baselines[state.baseline ?? -1] : undefined);
  const toggle = () => set({ moment: null, baseline: current() ? null : state.baselines.length - 1 });
  const switcher = (label: string) => button({ ariaLabel: label }, toggle, label, h("kbd", {}, "B"));
  onKey(["b"], () => state.baselines.length > 0 && toggle());
  view(
    () => current()?.pictures,
    () => {
      const baseline = current();
      byId("baseline").hidden = !baseline;
      if (baseline) compare.show(baseline.pictures);
    },
  );
  view(
    () => [state.baselines, current()],
    () => {
      fill(byId("to-baseline"), state.baselines.length > 0 && switcher("Failed baseline"));
      const baseline = current();
      if (!baseline) return;
      const options = state.baselines.map(({ path }) => h("option", { selected: path === baseline.path }, path));
      const select = h("select", { ariaLabel: "Baseline" }, ...options);
      select.onchange = () => set({ baseline: select.selectedIndex });
      const approve = { className: "primary", title: "Make the actual picture the baseline" };
      fill(
        byId("baseline-bar"),
        h("span", "code title", options.length > 1 ? select : baseline.path),
        ...(baseline.approved
          ? [h("span", "verdict approved", icon("check"), "Approved"), button({}, () => restart(), "Run again")]
          : [button(approve, () => act("approve", baseline.path), "Approve")]),
        switcher("Show the app"),
      );
    },
  );
}

export function drawFailure(): void {
  drawMessage();
  drawBaselines();
}
