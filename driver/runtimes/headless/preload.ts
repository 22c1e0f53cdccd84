/** What the native library puts into a page before the page's own scripts. */
import type { Bridge } from "../../protocol/calls.ts";
import type { WebviewSpec } from "../../protocol/shapes.ts";
import { patchPage } from "./views-url.ts";

export const BINDING = "__electrobunDriverPost";

const BRIDGES: Record<Bridge, string> = {
  event: "__electrobunEventBridge",
  rpc: "__electrobunBunBridge",
  internal: "__electrobunInternalBridge",
};

/** A sandboxed webview can only send events. */
export function bridgesOf({ sandbox }: WebviewSpec): Bridge[] {
  return sandbox ? ["event"] : ["event", "rpc", "internal"];
}

/** Runs in every frame. */
function installBridges(binding: string, bridges: [Bridge, string][]): void {
  const post = Reflect.get(window, binding);
  Reflect.deleteProperty(window, binding);
  if (window !== top) return;
  for (const [bridge, name] of bridges)
    Reflect.set(window, name, { postMessage: (text: string) => post(`${bridge} ${text}`) });
}

/** Runs in every frame. A full Chrome makes the window that a page asks for, and the driver then closes it. */
function hideOpened(): void {
  const isNew = (opened: Window | null) => opened?.opener === window || opened?.closed;
  window.open = new Proxy(window.open, {
    apply(...call) {
      const opened = Reflect.apply(...call);
      return isNew(opened) ? null : opened;
    },
  });
}

/** Runs in the top frame. A page may close itself until it has a history, of which the first, blank document is no part. */
function limitClosing(): void {
  window.close = new Proxy(window.close, { apply: (...call) => void (history.length <= 2 && Reflect.apply(...call)) });
}

/** Runs in the top frame. The app's preload expects the `<html>` element, before any script of the page. */
function runOnRoot(source: string): void {
  const run = () => {
    const script = Object.assign(document.createElement("script"), { text: source });
    (document.head ?? document.documentElement).prepend(script);
    script.remove();
  };
  const observer = new MutationObserver(() => {
    if (!document.head) return;
    observer.disconnect();
    run();
  });
  if (document.documentElement) run();
  else observer.observe(document, { childList: true, subtree: true });
}

export function electrobunPreload(spec: WebviewSpec): string {
  const bridges = bridgesOf(spec).map((bridge) => [bridge, BRIDGES[bridge]]);
  return `(${patchPage})(); (${hideOpened})(); (${installBridges})(${JSON.stringify(BINDING)}, ${JSON.stringify(bridges)});
if (window === top) {\n(${limitClosing})();\n${spec.preload}\n}`;
}

export function customPreload(source: string): string {
  return `if (window === top) (${runOnRoot})(${JSON.stringify(source)});`;
}
