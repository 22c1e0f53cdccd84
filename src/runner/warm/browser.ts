import type { LaunchOptions } from "../../../driver/index.ts";
import { Cleanup, keepWarm, onEachApp, Partitions } from "../../../driver/internal.ts";

/** Starts the headless runtime's browser, and keeps it until the first app has come. */
export function startBrowser(settings: LaunchOptions): void {
  const cleanup = new Cleanup();
  cleanup.add(keepWarm());
  cleanup.add(onEachApp(() => void cleanup.run()));
  new Partitions(settings, cleanup);
}
