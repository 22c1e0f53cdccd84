import type { MessageBoxSpec, OpenDialogSpec } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import { textResult } from "../core/memory.ts";
import type { Real } from "../core/seam.ts";

export function serveDialogs(
  { seam, channel, settings }: Agent,
  encodePaths: (paths: string[]) => string | null,
): void {
  const inLibrary = (spec: MessageBoxSpec | OpenDialogSpec, real: Real) => {
    channel.ask("libraryDialog", spec);
    const answer = real?.();
    channel.ask("libraryDialog", null);
    return answer;
  };
  seam.serve({
    showMessageBox: (
      real,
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
      const spec: MessageBoxSpec = { kind: "message", type, title, message, detail, buttons, defaultId, cancelId };
      return settings.realDesktop ? inLibrary(spec, real) : channel.ask("messageBox", spec);
    },
    openFileDialog: (real, folder: string, types: string, files: number, directory: number, multiple: number) => {
      const spec: OpenDialogSpec = {
        kind: "open",
        startingFolder: folder,
        allowedFileTypes: types,
        canChooseFiles: files !== 0,
        canChooseDirectory: directory !== 0,
        allowsMultipleSelection: multiple !== 0,
      };
      return settings.realDesktop ? inLibrary(spec, real) : textResult(encodePaths(channel.ask("openDialog", spec)));
    },
  });
}
