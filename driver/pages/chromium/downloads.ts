/** Playwright's `download` event in a native app, whose library goes on saving each file where it always does. */
import { constants, copyFileSync, mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Message } from "./cef-messages.ts";
import type { Call } from "./targets.ts";

export const REPORT_DOWNLOADS: Call = ["Browser.setDownloadBehavior", { behavior: "default", eventsEnabled: true }];

/** Playwright looks for a finished download in `folder`, under its id. Runs before it gets the message. */
export function copyDownload({ method, params }: Message, folder: string): void {
  const progress = params as { guid: string; state: string; filePath?: string };
  if (method !== "Browser.downloadProgress" || progress.state !== "completed") return;
  try {
    mkdirSync(folder, { recursive: true });
    copyFileSync(progress.filePath ?? "", join(folder, basename(progress.guid)), constants.COPYFILE_FICLONE);
  } catch {
    progress.state = "canceled";
  }
}
