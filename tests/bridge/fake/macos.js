// Runs in Bun. Makes the agent's macOS calls against macos.c, and prints their results.
import { lookUpIn, onMainQueue } from "../../../dist/driver/agent/bridge/macos.js";
import { ffi, readText } from "../../../dist/driver/agent/core/memory.js";
import { serveScreenAccess } from "../../../dist/driver/agent/hooks/screen-access.js";

const names = [
  "dispatch_async_f",
  "sel_registerName",
  "objc_msgSend",
  "getWebviewSnapshot",
  "addPreloadScriptToWebView",
];
const inLibc = lookUpIn("libc.so.6", "libc.so.6");
const { symbols } = ffi.cc({
  source: `${import.meta.dir}/macos.c`,
  flags: "-nostdlib",
  symbols: {
    addressOf: { args: ["i32"], returns: "ptr" },
    lastPreload: { returns: "ptr" },
    link: { args: ["ptr"] },
  },
});
symbols.link(
  new BigUint64Array(["pthread_create", "pthread_join", "sprintf", "strcmp"].map((name) => BigInt(inLibc(name)))),
);
const own = (name) => (names.includes(name) ? symbols.addressOf(names.indexOf(name)) : inLibc(name));
const queue = onMainQueue((name) => (name === "_dispatch_main_q" ? 1 : own(name)));
queue.addPreload(7, "init()");
const results = [readText(symbols.lastPreload()), await queue.snapshot(7), await queue.snapshot(8).catch(String)];

const calls = [];
const recorded = (name, result) => () => calls.push(name) && result;
ffi.dlopen = () => ({
  symbols: {
    CGPreflightScreenCaptureAccess: recorded("check", false),
    CGRequestScreenCaptureAccess: recorded("prompt"),
  },
});
Bun.spawn = (command) => calls.push(command);
serveScreenAccess({ channel: { report: (...args) => calls.push(args) }, settings: { runtime: "native", perform: [] } });
calls.push(ffi.dlopen("CoreGraphics", { CGRequestScreenCaptureAccess: {} }).symbols.CGRequestScreenCaptureAccess());
Bun.spawn(["open", "x-apple.systempreferences:pane"]);
console.log(JSON.stringify({ results, calls }));
process.exit();
