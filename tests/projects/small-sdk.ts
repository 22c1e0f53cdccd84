/** An SDK with nothing but a table of the core's symbols, since npm has no 2.x SDK. A test calls them as an SDK would. */
import { signaturesOf } from "../../dist/driver/protocol/symbols.js";
import { makeApp2 } from "./support.ts";

const QUITS = ["setQuitRequestedHandler", "quitGracefully", "freeCoreString"];

function declaration(entry: string) {
  const [, name, given] = /^(\w+)(.*)/.exec(entry);
  const signatures = given ? [given] : signaturesOf(name);
  // The core's own is the one that takes no pointer to a window.
  const [args, returns = "void"] = (signatures.find((one) => !/^\(ptr ./.test(one)) ?? signatures[0]).split(": ");
  return [name, { args: (args.match(/\w+/g) ?? []).map((type) => (type === "fn" ? "function" : type)), returns }];
}

/** `symbols` are names, each with a signature if it is not the known one. `core` takes strings, and `json` reads one. */
export function appWithCore(symbols: string[], files = {}, config = {}) {
  const table = JSON.stringify(Object.fromEntries([...QUITS, ...symbols].map(declaration)));
  const sdk = `import { CString, dlopen, JSCallback, ptr } from "bun:ffi";
const { symbols } = dlopen("libElectrobunCore.so", ${table});
const encode = (arg) => (typeof arg === "string" ? ptr(Buffer.from(arg + "\\0")) : arg);
export const core = new Proxy({}, { get: (_, name) => (...args) => symbols[name](...args.map(encode)) });
export const callback = (run = () => {}) => new JSCallback(run, {});
export const text = (pointer) => { try { return String(new CString(pointer)); } finally { core.freeCoreString(pointer); } };
export const json = (pointer) => JSON.parse(text(pointer));
core.setQuitRequestedHandler(callback(() => core.quitGracefully(0, 0)));`;
  const own = {
    ".hutch/devkit/package.json": '{ "version": "2.0.7", "exports": { "./bun": "./api/sdks/main/index.ts" } }',
    ".hutch/devkit/api/sdks/main/index.ts": sdk,
    "src/bun/index.ts": "",
  };
  return makeApp2({ ...own, ...files }, config);
}
