/** What the driver knows of Electrobun's native symbols, and which of them each hook depends on. */
import { SYMBOL_TABLE } from "./symbol-table.ts";

const KNOWN = new Map<string, string[]>();
for (const [, signature = "", names = ""] of SYMBOL_TABLE.matchAll(/(\(.*?) = ([^(]+)/g))
  for (const name of names.trim().split(/\s+/)) KNOWN.set(name, [...signaturesOf(name), signature]);

/** Empty for a symbol that the driver does not know. */
export function signaturesOf(symbol: string): string[] {
  return KNOWN.get(symbol) ?? [];
}

const ALIASES: Record<string, string> = { int: "i32", pointer: "ptr", function: "fn", callback: "fn", double: "f64" };

/** Such as `(u32 cstring): bool`, from the names that `bun:ffi` has for the types. */
export function signatureOf(args: string[], returns = "void"): string {
  const short = (type: string) => ALIASES[type] ?? type;
  return `(${args.map(short).join(" ")})${returns === "void" ? "" : `: ${short(returns)}`}`;
}

/** The symbols through which each hook sees the app. Of those that `|` joins, one is enough. */
const NEEDS = {
  window: "createWindow|createWindowWithFrameAndStyleFromWorker createWebview|initWebview",
  dialog: "showMessageBox openFileDialog",
  menu: "setApplicationMenu",
  contextmenu: "showContextMenu",
  tray: "createTray setTrayMenu",
  shortcut: "registerGlobalShortcut setGlobalShortcutCallback",
  clipboard: "clipboardReadText clipboardWriteText clipboardReadImage clipboardWriteImage",
  notification: "showNotification",
  shell: "openExternal openPath showItemInFolder moveToTrash",
};
const CORE_SENDS = "sendHostMessageToWebviewViaTransport|sendPreEncryptedHostMessageToWebviewViaTransport";
const CORE_RECEIVES = "popNextQueuedHostMessage|popQueuedHostMessageBatch";

export type Hook = keyof typeof NEEDS | "rpc";
/** Why each of these hooks would see nothing. */
export type LostHooks = Partial<Record<Hook, string>>;

/** An SDK may go on declaring a symbol that it has replaced, so its `source` is searched for a call. */
export function lostHooks(declared: Set<string>, native: boolean, source?: string): LostHooks {
  const called = source && new Set(source.match(/(?<=\bsymbols\s*\??\.\s*)\w+/g));
  const isUsed = (symbol: string) => declared.has(symbol) && (!called || called.has(symbol));
  // Without a core, the SDK has the RPC socket. On `headless`, the agent is what receives on it.
  const rpc = declared.has("createWebview") && { rpc: native ? `${CORE_SENDS} ${CORE_RECEIVES}` : CORE_SENDS };
  const lost = Object.entries({ ...NEEDS, ...rpc }).flatMap(([hook, needs]) => {
    const gone = needs.split(" ").find((choices) => !choices.split("|").some(isUsed));
    const why = `This Electrobun no longer calls ${gone?.replace("|", " or ")}, so the driver's ${hook} hook is blind.`;
    return gone ? [[hook, why]] : [];
  });
  return Object.fromEntries(lost);
}
