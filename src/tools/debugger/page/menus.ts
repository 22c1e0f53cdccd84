import { button, h, icon } from "../../../ui/page/dom.ts";
import type { MenuItem, MenuName } from "../../drive/state.ts";
import { act } from "./store.ts";

type Path = (string | number)[];

/** The submenus that are folded, so that they stay so when the menu changes. */
const folded = new Set<string>();

export function menuTree(name: MenuName, items: MenuItem[], above: Path = [], enabled = true): HTMLElement {
  const visible = items.filter(({ hidden }) => !hidden);
  const entries = visible.filter(({ type }) => type !== "separator");
  const rows = visible.map((item) => {
    if (item.type === "separator") return h("hr");
    const isUnique = item.label.trim() && entries.filter(({ label }) => label === item.label).length === 1;
    const path = [...above, isUnique ? item.label : entries.indexOf(item)];
    const usable = enabled && item.enabled;
    if (item.submenu?.length) {
      const key = JSON.stringify([name, path]);
      const details = h(
        "details",
        { open: !folded.has(key) },
        h("summary", {}, item.label || "(no label)"),
        menuTree(name, item.submenu, path, usable),
      );
      details.ontoggle = () => (details.open ? folded.delete(key) : folded.add(key));
      return details;
    }
    return button(
      {
        role: "menuitemcheckbox",
        ariaChecked: String(item.checked),
        ariaLabel: item.label,
        disabled: !usable,
        title: item.tooltip ?? "",
      },
      () => act("pickMenuItem", name, path),
      h("span", "mark", item.checked && icon("check")),
      h("span", "title", item.label),
      item.accelerator && h("kbd", {}, item.accelerator.replace(/CommandOrControl|CmdOrCtrl/, "⌘")),
    );
  });
  return h("div", { className: "menu", role: above.length > 0 ? "group" : "menu" }, ...rows);
}
