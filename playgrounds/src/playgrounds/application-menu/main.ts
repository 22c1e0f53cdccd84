import { ApplicationMenu } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const applicationMenu = definePlayground(
  { id: "application-menu", title: "Application menu", summary: "Items, check marks and roles" },
  ({ log, show, listen, onClose }) => {
    let notes = 0;
    let wrap = false;

    function update() {
      const formats = ["PDF", "Markdown"].map((format) => ({ label: format, action: "export", data: { format } }));
      ApplicationMenu.setApplicationMenu([
        { label: "Playgrounds", submenu: [{ role: "quit" }] },
        {
          label: "File",
          submenu: [
            { label: "New Note", action: "new", accelerator: "CommandOrControl+N" },
            { type: "separator" },
            { label: "Export", enabled: notes > 0, submenu: formats },
          ],
        },
        { label: "Edit", submenu: [{ role: "copy" }, { role: "paste" }, { role: "selectAll" }] },
        { label: "View", submenu: [{ label: "Word Wrap", action: "wrap", checked: wrap }] },
      ]);
      show("notes", String(notes));
      show("wrap", wrap ? "On" : "Off");
    }

    listen<{ action: string; data?: { format: string } }>("application-menu-clicked", ({ data: { action, data } }) => {
      if (action === "new") notes++;
      if (action === "wrap") wrap = !wrap;
      log(data ? `Picked ${action} as ${data.format}` : `Picked ${action}`);
      update();
    });
    onClose(() => ApplicationMenu.setApplicationMenu([]));
    update();
    return {};
  },
);
