/** Lets the driver set a native webview's page up before its first document: routes, init scripts, the trace. */
import type { Agent } from "../core/agent.ts";
import type { Webviews } from "./webviews.ts";

type Load = [symbol: string, content: string];

/** Where the URL is among the arguments of the symbol that makes a webview, in both generations. */
const URL_AT = 3;

/** Call it once the other features serve their symbols. */
export function holdFirstLoads({ seam, channel }: Agent, webviews: Webviews): void {
  if (!seam.native) return;
  /** By handle, what each held webview is to load. */
  const held = new Map<number, Load | undefined>();

  for (const symbol of ["initWebview", "createWebview"]) {
    seam.beneath(symbol, (real, replace, args) => {
      const standIn = channel.ask("standInUrl");
      const handle = real(standIn === null ? replace : { ...replace, [URL_AT]: standIn }) as number;
      // The library may give the address of a closed webview to a new one.
      held.delete(handle);
      if (standIn === null || !handle) return handle;
      const url = (replace?.[URL_AT] ?? args[URL_AT]) as string;
      held.set(handle, url ? ["loadURLInWebView", url] : undefined);
      // By then the webview has been reported.
      queueMicrotask(() => channel.report("webviewHeld", webviews.open.byHandle(handle)?.id ?? 0));
      return handle;
    });
  }
  for (const symbol of ["loadURLInWebView", "loadHTMLInWebView"]) {
    seam.beneath(symbol, (real, replace, args) => {
      const [handle, content] = args as [number, string];
      return held.has(handle) ? void held.set(handle, [symbol, content]) : real(replace);
    });
  }
  channel.handle({
    releaseWebview(id) {
      const handle = webviews.open.byId(id)?.handle ?? 0;
      const load = held.get(handle);
      held.delete(handle);
      if (load) seam.call(load[0], handle, load[1]);
    },
  });
}
