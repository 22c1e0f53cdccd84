import type { BrowserContext } from "playwright-core";
import { Cleanup } from "../host/cleanup.ts";

/** What an app leaves to its relaunch. */
export class Carryover {
  /** Runs when an app ends with no relaunch to follow. */
  readonly cleanup = new Cleanup();
  /** Whether the app that runs now is quitting for a relaunch. */
  wanted = false;
  /** The home of the first launch. */
  home: string | undefined;
  /** By partition, the storage of pages that keep none on the disk. */
  readonly storage = new Map<string, ReturnType<BrowserContext["storageState"]>>();
}
