/**
 * What each of Playwright's workers runs first. It loads the driver before Playwright's loader is in place, through
 * which that takes three times as long, and none of the user's code.
 */
import { fileURLToPath } from "node:url";
import type { LaunchOptions } from "../../driver/index.ts";
import { becomeWorker } from "../playwright/early-worker.ts";
import { forgetPlan } from "./plan.ts";

async function startBrowser(settings: LaunchOptions): Promise<void> {
  const [{ onEachApp }, { Cleanup }, { keepWarm }, { Partitions }] = await Promise.all([
    import("../../driver/contexts/index.ts"),
    import("../../driver/host/cleanup.ts"),
    import("../../driver/host/shared.ts"),
    import("../../driver/runtimes/headless/partitions.ts"),
  ]);
  const cleanup = new Cleanup();
  cleanup.add(keepWarm());
  cleanup.add(onEachApp(() => void cleanup.run()));
  new Partitions(settings, cleanup);
}

async function load(): Promise<void> {
  await import("../test/index.ts");
  const [{ exportOfConfig }, { OWN_CODE_GLOB }] = await Promise.all([
    import("../playwright/config.ts"),
    import("./own-code.ts"),
  ]);
  // The first file that goes through Playwright's loader starts its thread.
  await exportOfConfig(fileURLToPath(new URL("./marks.js", import.meta.url)), [OWN_CODE_GLOB]);
}

await becomeWorker(load, startBrowser);
forgetPlan();
