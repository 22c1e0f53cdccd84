import type { Agent } from "./agent.ts";
import { textResult } from "./memory.ts";

export function serveDialogs({ seam, channel }: Agent, encodePaths: (paths: string[]) => string | null): void {
  seam.serve({
    showMessageBox: (
      _real,
      type: string,
      title: string,
      message: string,
      detail: string,
      labels: string,
      defaultId: number,
      cancelId: number,
    ) => {
      // The library splits at every comma, so a label that holds one is two buttons on screen too.
      const given = labels.split(",").flatMap((label) => label.trim() || []);
      const buttons = given.length > 0 ? given : ["OK"];
      return channel.ask("messageBox", { kind: "message", type, title, message, detail, buttons, defaultId, cancelId });
    },
    openFileDialog: (_real, folder: string, types: string, files: number, directory: number, multiple: number) => {
      const paths = channel.ask("openDialog", {
        kind: "open",
        startingFolder: folder,
        allowedFileTypes: types,
        canChooseFiles: files !== 0,
        canChooseDirectory: directory !== 0,
        allowsMultipleSelection: multiple !== 0,
      });
      return textResult(encodePaths(paths));
    },
  });
}
