import { Tray } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const tray = definePlayground(
  { id: "tray", title: "Tray", summary: "An icon with a title and a menu" },
  ({ log, show, onClose }) => {
    let icon: Tray | undefined;

    function setStatus(status: string) {
      const submenu = ["Available", "Busy"].map((label) => ({
        type: "normal" as const,
        label,
        action: label,
        checked: label === status,
      }));
      icon?.setTitle(status);
      icon?.setMenu([{ type: "normal", label: "Status", submenu }]);
      show("status", status);
    }

    function remove() {
      icon?.remove();
      icon = undefined;
      show("status", "Not in the tray");
    }

    onClose(remove);
    return {
      add() {
        if (icon) return;
        icon = new Tray({ image: "views://shared/icon.png", template: false });
        icon.on("tray-clicked", (event) => {
          const { action } = (event as { data: { action: string } }).data;
          log(action ? `Picked ${action}` : "Icon clicked");
          if (action) setStatus(action);
        });
        setStatus("Available");
      },
      remove,
    };
  },
);
