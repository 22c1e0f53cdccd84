// Runs in Bun, before the driver's agent. Stands in for Electrobun's native library, and prints the calls that reach it.
import { createRequire } from "node:module";
import { devToolsPort } from "./cef.js";

const ffi = createRequire(import.meta.url)("bun:ffi");

function cef(action, view) {
  void fetch(`http://127.0.0.1:${devToolsPort()}/fake/${action}`, { method: "POST", body: JSON.stringify(view) });
}

/** Handles are ids. `FAKE_VIEW_N` has settings for the view with id N. */
const SYMBOLS = {
  createWindowWithFrameAndStyleFromWorker: (id) => id,
  initWebview(id, windowId, _renderer, url, ...rest) {
    cef("open", { id, windowId, url, partition: rest[5], ...JSON.parse(process.env[`FAKE_VIEW_${id}`] ?? "{}") });
    return id;
  },
  loadURLInWebView: (id, url) => cef("load", { id, url }),
  evaluateJavaScriptWithNoCompletion: (id, expression) => cef("run", { id, expression }),
  webviewRemove: (id) => cef("close", { id }),
  forceExit: () => process.kill(process.pid, process.env.FAKE_EXIT_SIGNAL ?? "SIGKILL"),
};

function dlopen(declarations) {
  const bind = ([name, { args = [] }]) => [
    name,
    (...raw) => {
      const isText = (value, index) => args[index] === ffi.FFIType.cstring && typeof value === "number";
      const values = raw.map((value, index) => (isText(value, index) ? String(new ffi.CString(value)) : value));
      console.log(
        `library: ${name} ${values
          .slice(0, 4)
          .filter((value) => typeof value !== "object")
          .join(" ")
          .slice(0, 200)}`,
      );
      return SYMBOLS[name]?.(...values) ?? 0;
    },
  ];
  return { symbols: Object.fromEntries(Object.entries(declarations).map(bind)), close() {} };
}

if (Bun.isMainThread) {
  globalThis.Worker = class extends Worker {
    constructor(entry, options = {}) {
      super(entry, { ...options, preload: [import.meta.path, ...(options.preload ?? [])] });
    }
  };
} else {
  const real = ffi.dlopen;
  ffi.dlopen = (path, declarations) =>
    /NativeWrapper|ElectrobunCore/.test(path) ? dlopen(declarations) : real(path, declarations);
}
