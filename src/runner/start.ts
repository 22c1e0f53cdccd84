/** The first lines of the runner's process: its first worker loads while it does. */
import { fileURLToPath } from "node:url";
// This names the run, in the environment that the worker inherits.
import "../../driver/build/freshness.ts";
import { startEarlyWorker } from "../playwright/early-worker.ts";
import { runsTests } from "./arguments.ts";

if (runsTests(process.argv)) startEarlyWorker(fileURLToPath(new URL("./worker.js", import.meta.url)));
// As in a worker, what the specs import is loaded ahead of Playwright's loader.
await import("../test/index.ts");
await import("./main.ts");
