/** Hears that a webview's process has ended. Electrobun's library does not listen for that, and the page cannot tell. */
import { compile, ffi, type Pointer, textPointer } from "../core/memory.ts";
import { threadsafe } from "../core/threadsafe.ts";

const MATCH_DATA = 16;

/** A hook has to read its sender on GTK's thread, and return true to stay. `given[0]` keeps the sender alive. */
const HOOK = `int hook(void *hint, unsigned count, void *values, void *(**given)(void *)) {
  given[1](given[0](values));
  return 1;
}
void *address(void) { return hook; }`;

/** The hook has only its address. */
const given = new BigUint64Array(2);

/** Call it once there is a view. `crashed` gets a test of whether the library's pointer stands for the one that crashed. */
export function hearGtkCrashes(crashed: (isIt: (view: number) => boolean) => void): void {
  const { symbols: g } = ffi.dlopen("libwebkit2gtk-4.1.so.0", {
    dlsym: { args: ["ptr", "ptr"], returns: "ptr" },
    dlopen: { args: ["ptr", "i32"], returns: "ptr" },
    g_signal_add_emission_hook: { args: ["u32", "u32", "ptr", "ptr", "ptr"] },
    g_signal_handler_find: { args: ["ptr", "i32", "u32", "u32", "ptr", "ptr", "ptr"], returns: "u64" },
    g_signal_lookup: { args: ["ptr", "ptr"], returns: "u32" },
    webkit_web_view_get_type: { returns: "ptr" },
  });
  // The library connects to a view's signals with its own pointer as their data.
  const hear = (sender: Pointer) =>
    crashed((view) => g.g_signal_handler_find(sender, MATCH_DATA, 0, 0, null, null, view as Pointer) > 0);
  const keep = g.dlsym(g.dlopen(textPointer("libgobject-2.0.so.0"), 1), textPointer("g_value_dup_object"));
  given.set([BigInt(keep as number), BigInt(threadsafe(hear, ["ptr"]))]);
  const { address } = compile(HOOK, { address: { returns: "ptr" } });
  const signal = g.g_signal_lookup(textPointer("web-process-terminated"), g.webkit_web_view_get_type());
  g.g_signal_add_emission_hook(signal, 0, address(), ffi.ptr(given), null);
}

/** Call it before there is a view: WKWebView asks a delegate only once what it listens to. */
export function hearMacCrashes(crashed: (id: number) => void): void {
  const { symbols: objc } = ffi.dlopen("/usr/lib/libobjc.A.dylib", {
    class_addMethod: { args: ["ptr", "ptr", "ptr", "ptr"] },
    objc_getClass: { args: ["ptr"], returns: "ptr" },
    objc_msgSend: { args: ["ptr", "ptr"], returns: "u32" },
    sel_registerName: { args: ["ptr"], returns: "ptr" },
  });
  const selector = (name: string) => objc.sel_registerName(textPointer(name));
  const hear = (delegate: Pointer) => crashed(objc.objc_msgSend(delegate, selector("webviewId")));
  const delegates = objc.objc_getClass(textPointer("MyNavigationDelegate"));
  const method = selector("webViewWebContentProcessDidTerminate:");
  if (delegates) objc.class_addMethod(delegates, method, threadsafe(hear, ["ptr"]), textPointer("v@:@"));
}
