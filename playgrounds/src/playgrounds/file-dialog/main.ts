import { Utils } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const fileDialog = definePlayground(
  { id: "file-dialog", title: "File dialog", summary: "Pick files and folders" },
  ({ log, show }) => {
    async function pick(kind: "file" | "folder", allowsMultipleSelection: boolean) {
      const answer = await Utils.openFileDialog({
        canChooseFiles: kind === "file",
        canChooseDirectory: kind === "folder",
        allowsMultipleSelection,
      });
      // Electrobun 1.x answers a cancelled dialog with one empty path.
      const paths = answer.filter(Boolean);
      log(paths.length ? `Chose ${paths.length} ${kind}${paths.length > 1 ? "s" : ""}` : "Cancelled");
      show("result", paths.join("\n") || "Nothing chosen");
    }
    return {
      pickFile: () => pick("file", false),
      pickFiles: () => pick("file", true),
      pickFolder: () => pick("folder", false),
    };
  },
);
