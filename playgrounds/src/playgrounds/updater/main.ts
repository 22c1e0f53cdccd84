import { Updater } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

/** The updater also reports each small step between these, and those differ by version. */
const MILESTONES = ["no-update", "update-available", "download-complete", "error"];

export const updater = definePlayground(
  { id: "updater", title: "Updater", summary: "Find and download a new version" },
  ({ log, show, onClose }) => {
    let last = "";
    Updater.onStatusChange(({ status }) => {
      if (!MILESTONES.includes(status) || status === last) return;
      last = status;
      log(`Status ${status}`);
    });
    onClose(() => Updater.onStatusChange(null));

    let available = false;
    return {
      async check() {
        const { updateAvailable, version, error } = await Updater.checkForUpdate();
        available = updateAvailable;
        show("result", error || (available ? `Version ${version} is available` : "Up to date"));
      },
      async download() {
        if (!available) return show("result", "Nothing to download");
        await Updater.downloadUpdate();
        const { updateReady, version, error } = Updater.updateInfo();
        show("result", updateReady ? `Version ${version} is ready to install` : error);
      },
    };
  },
);
