/**
 * What each of Playwright's workers runs first. It loads the driver before Playwright's loader is in place, through
 * which that takes three times as long, and none of the user's code.
 */
import { fileURLToPath } from "node:url";
import type { LaunchOptions } from "../../../driver/index.ts";
import { forgetPlan } from "../../plan/index.ts";
import { becomeWorker } from "../../playwright/early-worker.ts";

async function load(): Promise<void> {
  await import("../../test.ts");
  const [{ exportOfConfig }, { OWN_CODE_GLOB }] = await Promise.all([
    import("../../playwright/config.ts"),
    import("../../config/own-code.ts"),
  ]);
  // The first file that goes through Playwright's loader starts its thread.
  await exportOfConfig(fileURLToPath(new URL("../../plan/marks.js", import.meta.url)), [OWN_CODE_GLOB]);
}

await becomeWorker(load, async (settings: LaunchOptions) => (await import("./browser.ts")).startBrowser(settings));
forgetPlan();
