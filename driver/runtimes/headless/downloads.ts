import { existsSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Download } from "playwright-core";
import { quietly } from "../../playwright/quietly.ts";
import { messageOf } from "../../utils/errors.ts";

/** Saves a download as the native library does, under a free name, and sends its events. */
export async function saveDownload(
  download: Download,
  folder: string,
  fire: (event: string, detail: object) => void,
): Promise<void> {
  const filename = download.suggestedFilename();
  const { name, ext } = parse(filename);
  let path = join(folder, filename);
  for (let copy = 1; existsSync(path); copy++) path = join(folder, `${name} (${copy})${ext}`);
  try {
    writeFileSync(path, "");
    fire("download-started", { filename, path });
    await quietly(download.page(), () => download.saveAs(path));
    fire("download-progress", { progress: 100 });
    fire("download-completed", { filename, path });
  } catch (error) {
    fire("download-failed", { filename, path, error: messageOf(error) });
  }
}
