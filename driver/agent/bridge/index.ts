/**
 * The app's thread only sets the bridge up, below the seam. Two Workers carry its traffic, because a page must answer
 * while the app is busy or stopped in a dialog.
 */

import { type BridgeSettings, WEBVIEW_ID } from "../../protocol/bridge.ts";
import { ffi, readText, textPointer } from "../core/memory.ts";
import { BRIDGE_LISTENER } from "../workers.ts";
import type { Start } from "./start.ts";
import { ViewTable } from "./table.ts";

type Fn = (...args: unknown[]) => unknown;
type Symbols = Record<string, Fn>;

const START_MS = 30_000;
/** The position of the event bridge's callback, in `initWebview` and `createWebview` alike. */
const CALLBACK = 12;
const PRELOAD = 15;

/** Call it before the seam is made. */
export function serveBridge(settings: BridgeSettings, generation: 1 | 2): void {
  const table = new ViewTable();
  const listener = new Worker(BRIDGE_LISTENER);
  const views = new Map<number, { handle: unknown; window: unknown }>();
  const paths: Partial<Start> = {};

  const withScript = (preload: unknown, id: string) =>
    textPointer(`${settings.script.replace(WEBVIEW_ID, id)}\n${readText(preload)}`);

  /** Puts the listener's callback in the place of the SDK's. */
  function listened(args: unknown[]): unknown[] {
    Atomics.store(table.callbacks, 1, BigInt((args[CALLBACK] as { ptr: number }).ptr));
    if (Atomics.wait(table.callbacks, 0, 0n, START_MS) === "timed-out")
      throw new Error("The driver's bridge did not start.");
    return args.with(CALLBACK, Number(Atomics.load(table.callbacks, 0)));
  }

  function wrapped(real: Symbols): Symbols {
    const call = (name: string, ...args: unknown[]) => (real[name] as Fn)(...args);
    const closing = (name: string, part: "handle" | "window") => (handle: unknown) => {
      for (const [id, view] of views) if (view[part] === handle && views.delete(id)) table.close(id);
      return call(name, handle);
    };
    return {
      ...real,
      webviewRemove: closing("webviewRemove", "handle"),
      closeWindow: closing("closeWindow", "window"),
      initWebview(...args) {
        const [id, window] = args as [number, number];
        const view = call("initWebview", ...listened(args).with(PRELOAD, withScript(args[PRELOAD], String(id))));
        views.set(id, { handle: view, window });
        if (view) table.open(id, { view: view as number, window });
        return view;
      },
      // The core puts the line that sets the id in front of these.
      configureWebviewRuntime: (port, ...preloads) =>
        call("configureWebviewRuntime", port, ...preloads.map((text) => withScript(text, "__electrobunWebviewId"))),
      createWebview(...args) {
        const id = call("createWebview", ...listened(args)) as number;
        if (!id) return id;
        views.set(id, { handle: id, window: args[0] });
        const [view, window] = [call("getWebviewPointer", id), call("getWindowPointer", args[0])] as [number, number];
        table.open(id, { view, window });
        return id;
      },
    };
  }

  const { dlopen } = ffi;
  ffi.dlopen = ((path: string, declarations: never) => {
    const library = dlopen(path, declarations);
    const name = /(NativeWrapper|ElectrobunCore)\.\w+$/.exec(String(path))?.[1];
    const part = name === "ElectrobunCore" ? "core" : "wrapper";
    if (!name || paths[part]) return library;
    paths[part] = path;
    if (part === "wrapper") listener.postMessage({ ...paths, settings, memory: table.memory });
    if ((part === "core") !== (generation === 2)) return library;
    return { symbols: wrapped(library.symbols as Symbols), close: () => library.close() };
  }) as typeof dlopen;
}
