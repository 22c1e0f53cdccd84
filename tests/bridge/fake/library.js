// Runs in Bun, in each thread. Stands in for the native library under the agent's bridge, and prints what reaches it.
import { createRequire } from "node:module";

const ffi = createRequire(import.meta.url)("bun:ffi");
const text = (pointer) => String(new ffi.CString(pointer));

globalThis.Worker = class extends Worker {
  constructor(entry) {
    super(entry, { preload: [import.meta.path] });
  }
};

const symbols = {
  initWebview(id, ...args) {
    const post = ffi.CFunction({ ptr: args[11], args: ["u32", "ptr"] });
    const kept = [];
    globalThis.postAs = (id, message) => post(id, ffi.ptr(kept[kept.push(Buffer.from(`${message}\0`)) - 1]));
    console.log(`preload: ${JSON.stringify(text(args[14]))}`);
    return 100 + id;
  },
  webviewRemove() {},
  evaluateJavaScriptWithNoCompletion: (view, script) => console.log(`ran in ${view}: ${text(script)}`),
};
const { dlopen } = ffi;
ffi.dlopen = (path, declared) => (path === "libc.so.6" ? dlopen(path, declared) : { symbols });
