/** The first lines of the runner's process: its first worker loads while it does. */
import { fileURLToPath } from "node:url";
// biome-ignore lint/correctness/noUnusedImports: Loading it names the run, in the environment that the worker inherits.
import { RUN as _run } from "../../../driver/internal.ts";
import { startEarlyWorker } from "../../playwright/early-worker.ts";
import { runsTests } from "../arguments.ts";

if (runsTests(process.argv)) startEarlyWorker(fileURLToPath(new URL("./worker.js", import.meta.url)));
// As in a worker, what the specs import is loaded ahead of Playwright's loader.
await import("../../test.ts");
await import("../main.ts");
