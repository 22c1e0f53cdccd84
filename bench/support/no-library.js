// Runs in Bun, before an app's bundle. The native library does nothing, and the process ends after the app's last line.
require("bun:ffi").dlopen = (_, declared) => ({
  symbols: Object.fromEntries(Object.keys(declared).map((name) => [name, () => 1])),
});
globalThis[Symbol.for("electrobun-driver")] = { timers: globalThis, loaded() {}, started: () => process.reallyExit(0) };
