/** What `headless` does with the symbols of an Electrobun that is newer than the driver. */
import type { Agent } from "./agent.ts";
import { ffi } from "./memory.ts";

const FOR_GPU = /wgpu|WGPU|^ui[A-Z]|^setWindowTextHandler$/;
/** Declared, and never called by the SDK on `headless`. In 2.x the last three are the real core's business. */
const NEVER_CALLED = ["testFFI", "testFFI2", "initWebview", "setNextWebviewFlags", "freeCoreString"];

/** `kinder` says that the app may do here what the real library forbids. */
export function serveNewSymbols({ seam, handover }: Agent, skipped: (message: string, kinder: boolean) => void): void {
  const unknownSymbols: string[] = [];
  // For `doctor`.
  Object.assign(handover, { unknownSymbols });
  seam.standIn = (symbol, returns) => {
    if (FOR_GPU.test(symbol) || NEVER_CALLED.includes(symbol)) return undefined;
    unknownSymbols.push(symbol);
    // A result cannot be made up. A call that has none, such as a new setting for each webview, can be left out.
    if (returns !== undefined && returns !== ffi.FFIType.void && returns !== "void") return undefined;
    const note = `The headless runtime does not know ${symbol}, so it skips that call. Run on native for its effect.`;
    return () => skipped(note, false);
  };
  seam.serve({
    setNextWebviewAllowedProtocols: (real, views: boolean, appData: boolean) => {
      if (real) return real();
      const differs = "The headless runtime serves views:// to every webview, and appdata:// to none, whatever its";
      if (!views || appData) skipped(`${differs} allowedProtocols say. Run on native for those.`, !views);
    },
  });
}
