import { createRequire } from "node:module";
import { changedPlaywright } from "./internals.ts";

/** Where "playwright install ffmpeg" puts it. Undefined on a system for which Playwright has none. */
export function ownFfmpeg(): string | undefined {
  const found = createRequire(import.meta.url)("playwright-core/lib/coreBundle").registry?.registry?.findExecutable?.(
    "ffmpeg",
  );
  if (!found?.executablePath) throw changedPlaywright("find Playwright's ffmpeg");
  return found.executablePath();
}
