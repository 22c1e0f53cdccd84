import { ContextMenu } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const contextMenu = definePlayground(
  { id: "context-menu", title: "Context menu", summary: "A menu for what was right-clicked" },
  ({ log, show, listen }) => {
    const labels = new Map<string, string | undefined>();

    listen<{ data: { note: string; label?: string } }>("context-menu-clicked", ({ data: { data } }) => {
      labels.set(data.note, data.label);
      log(data.label ? `Labelled ${data.note} ${data.label}` : `Cleared ${data.note}`);
      show(data.note, data.label ?? "No label");
    });

    return {
      showMenu(note) {
        const current = labels.get(note);
        const item = (label: string) => ({ label, action: "label", checked: label === current, data: { note, label } });
        ContextMenu.showContextMenu([
          { label: "Label", submenu: ["Urgent", "Later"].map(item) },
          { type: "separator" },
          { label: "Clear Label", action: "clear", enabled: current !== undefined, data: { note } },
        ]);
      },
    };
  },
);
