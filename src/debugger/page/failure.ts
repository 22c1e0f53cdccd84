import type { BaselineView } from "../state.ts";
import { hasFailed } from "../summary.ts";
import { button, byId, fill, h, icon, iconButton, picture } from "./dom.ts";
import { act, restart, state, view } from "./store.ts";

const ROLES = { expected: "Expected", actual: "Actual", diff: "Diff" };

function baseline({ path, pictures, approved }: BaselineView): HTMLElement {
  const figures = Object.entries(ROLES).map(([role, label]) => {
    const name = pictures[role as keyof typeof ROLES];
    const link =
      name && h("a", { href: `pictures/${name}`, target: "_blank", title: "Open in full size" }, picture(name, label));
    return link && h("figure", {}, h("figcaption", {}, label), link);
  });
  const action = approved
    ? [h("span", "approved", icon("check"), "Approved"), button({}, () => restart(), "Run again")]
    : [
        button(
          { className: "primary", title: "Make the actual picture the baseline" },
          () => act("approve", path),
          "Approve",
        ),
      ];
  return h("div", "baseline", h("div", "head", h("span", "code", path), ...action), h("div", "three", ...figures));
}

export function drawFailure(): void {
  const fold = iconButton(
    "fold",
    "Fold or unfold the failure",
    () => byId("failure").classList.toggle("folded"),
    "fold",
  );
  view(
    () => [state.errors, state.baselines, hasFailed(state)],
    () => {
      const { errors, baselines } = state;
      const panel = fill(
        byId("failure"),
        fold,
        ...baselines.map(baseline),
        ...errors.map((text) => h("pre", "code", text)),
      );
      panel.hidden = errors.length + baselines.length === 0;
      panel.className = hasFailed(state) ? "" : "remark";
    },
  );
}
