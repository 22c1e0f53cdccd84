/** The first worker of a run that waits for a save. It loads the driver and starts the browser, and none of the user's code. */
import { becomeWorker } from "../playwright/early-worker.ts";

await becomeWorker(async () => {
  const [{ Cleanup }, { keepWarm }, { Partitions }] = await Promise.all([
    import("../../driver/host/cleanup.ts"),
    import("../../driver/host/shared.ts"),
    import("../../driver/runtimes/headless/partitions.ts"),
    import("../test/index.ts"),
  ]);
  const settings = JSON.parse(process.argv[2] as string);
  if (!settings) return;
  keepWarm();
  const cleanup = new Cleanup();
  await new Partitions(settings, cleanup).newPage("").finally(() => cleanup.run());
});
