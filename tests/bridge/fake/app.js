// Runs in Bun. Uses the library as the 1.x SDK does, and then keeps its thread busy for good.
import "./library.js";
import { serveBridge } from "../../../dist/driver/agent/bridge/index.js";
import { ffi, readText, textPointer } from "../../../dist/driver/agent/core/memory.js";

const settings = JSON.parse(process.argv[2]);
serveBridge(settings, 1);
const { symbols } = ffi.dlopen("libNativeWrapper.so", {});
const { promise: heard, resolve } = Promise.withResolvers();
const sdk = new ffi.JSCallback((id, message) => resolve(console.log(`the app heard ${id}: ${readText(message)}`)), {
  args: ["u32", "ptr"],
  threadsafe: true,
});
for (const id of [1, 2]) symbols.initWebview(id, 7, ...Array(10).fill(0), sdk, 0, 0, textPointer("own()"));
symbols.webviewRemove(102);

const event = (eventName, detail) => JSON.stringify({ payload: { id: 2, eventName, detail } });
postAs(1, event("electrobun-driver", "guess forged"));
postAs(1, event("dom-ready", "electrobun-driver"));
await heard;
postAs(1, event("electrobun-driver", `${settings.key}genuine`));
Bun.sleepSync(60_000);
