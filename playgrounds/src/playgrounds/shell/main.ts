import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Utils } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const shell = definePlayground(
  { id: "shell", title: "Shell and notifications", summary: "Hand things to the desktop" },
  ({ log }) => {
    const report = join(Utils.paths.userData, "report.txt");
    mkdirSync(Utils.paths.userData, { recursive: true });
    writeFileSync(report, "All is well.\n");

    return {
      notify() {
        Utils.showNotification({ title: "Report ready", body: "All is well." });
        log("Notified");
      },
      mail: () => log(Utils.openExternal("mailto:team@example.com") ? "Opened the email" : "No email app"),
      open: () => log(Utils.openPath(report) ? "Opened the report" : "Could not open the report"),
      reveal() {
        Utils.showItemInFolder(report);
        log("Showed the report");
      },
      trash: () => log(Utils.moveToTrash(report) ? "Trashed the report" : "Could not trash the report"),
    };
  },
);
