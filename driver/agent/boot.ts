/** Runs on the launcher's main thread, before the launcher script starts the app's code in a Worker. */
import { onRealTimers } from "../protocol/clock.ts";
import { HANDOVER_SOURCE } from "../protocol/settings.ts";

const SDK_NAMES = ["BrowserWindow", "BrowserView", "GpuWindow", "WGPUView", "Tray", "Updater", "BuildConfig"]
  .concat("GlobalShortcut", "Screen", "Session")
  .map((name) => [name, name]);

/** Bun's bundler names the object behind `import * as X` after the file. */
const SDK_BINDINGS = SDK_NAMES.concat(
  ["Utils", "ApplicationMenu", "ContextMenu", "Socket"].map((name) => [name, `exports_${name}`]),
  [
    ["PATHS", "exports_Paths"],
    ["events", "electrobunEventEmitter"],
  ],
);

/** The bundler heads each file's code with its path, unless it minifies. */
function withSdkOnRealTimers(bundle: string): string {
  const sdk = /^\/\/ .*\/(?=(?:bun|sdks\/main)\/proc\/native\.ts$)/m.exec(bundle)?.[0];
  if (!sdk) return bundle;
  const rewritten = (file: string) =>
    file.startsWith(sdk) ? onRealTimers(file.split("\n", 1)[0] as string, file) : file;
  return bundle
    .split(/^(?=\/\/ .*\.[cm]?[jt]sx?$)/m)
    .map(rewritten)
    .join("");
}

/**
 * A shipped bundle exports nothing, so the SDK is reached by the names of its top-level bindings. The addition
 * shares a line with existing code, which keeps the line numbers of stack traces.
 */
function addHandover(entry: string): void {
  // An import would cost every launch the time that Bun takes to load it.
  const { readFileSync, rmSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const getters = SDK_BINDINGS.map(
    ([name, binding]) =>
      `get ${name}() { if (typeof ${binding} !== "undefined") return ${binding}; throw new Error(${JSON.stringify(
        `This bundle has no "${name}": its build dropped or renamed it. Launch the project folder to reach the whole SDK.`,
      )}); }`,
  );
  const menuData = `(id) => typeof menuDataRegistry === "undefined" ? undefined : menuDataRegistry.get(id)`;
  const head = `Object.assign(${HANDOVER_SOURCE}, { sdk: { ${getters.join(", ")} }, menuData: ${menuData} });`;
  const source = withSdkOnRealTimers(readFileSync(entry, "utf8")).replace(
    /^(?:(?:#!|\/\/).*\n)*/,
    (pragmas) => pragmas + head,
  );
  // The staged file may be a hard link to the user's.
  rmSync(entry);
  writeFileSync(entry, `${source}\n;${HANDOVER_SOURCE}.started();\n`);
}

/** Puts the agent into the next Worker, which is the app. Workers and processes that the app starts are left alone. */
export function boot(preload: string, shipped: boolean, argv?: string[]): void {
  const original = globalThis.Worker;
  globalThis.Worker = class extends original {
    constructor(entry: string, options?: WorkerOptions) {
      globalThis.Worker = original;
      if (shipped) addHandover(entry);
      super(entry, { ...options, ...(argv && { argv }), preload: [preload] } as WorkerOptions);
    }
  } as typeof Worker;
}
