/**
 * Runs in Bun, as the launcher script of a Cottontail bundle. That has none, because Cottontail itself keeps the main
 * thread for the native event loop.
 */
import { dlopen, suffix } from "bun:ffi";
import { dirname, join } from "node:path";

const bin = dirname(process.execPath);
const resources = join(bin, "..", "Resources");
const { identifier = "", name = "", channel = "" } = await Bun.file(join(resources, "version.json")).json();
const { symbols: core } = dlopen(
  join(bin, process.platform === "win32" ? "ElectrobunCore.dll" : `libElectrobunCore.${suffix}`),
  {
    electrobun_core_run_main_thread: { args: ["cstring", "cstring", "cstring", "i32"], returns: "i32" },
    electrobun_core_last_error: { returns: "cstring" },
  },
);

// The library turns these into a request to quit.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
new Worker(join(resources, "app", "bun", "index.js"));

const text = (value: string) => Buffer.from(`${value}\0`);
const status = core.electrobun_core_run_main_thread(text(identifier), text(name), text(channel), 0);
if (status !== 0) console.error(`Electrobun's core failed: ${core.electrobun_core_last_error()}`);
process.exit(status);
