import type { Bridge, Command, WebviewCommands } from "../../protocol/calls.ts";
import { WAKE_URL } from "../../protocol/first-load.ts";
import { OPENS_DEVTOOLS } from "../../protocol/gtk.ts";
import type { WebviewSpec } from "../../protocol/shapes.ts";
import { type Agent, Registry } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { readText } from "../core/memory.ts";
import { orElse, type Real, type Symbols } from "../core/seam.ts";
import { watchGtkPrompts } from "../linux/gtk-prompts.ts";
import { stillLibraryMouse } from "../linux/library-mouse.ts";

const COMMANDS = [
  ...["resizeWebview", "loadURLInWebView", "loadHTMLInWebView", "updatePreloadScriptToWebView"],
  ...["webviewGoBack", "webviewGoForward", "webviewReload", "webviewRemove", "setWebviewNavigationRules"],
  ...["webviewSetTransparent", "webviewSetPassthrough", "webviewSetHidden", "webviewFindInPage", "webviewStopFind"],
  ...["webviewOpenDevTools", "webviewCloseDevTools", "webviewToggleDevTools"],
];

export interface Webview {
  id: number;
  handle: number;
  zoom: number;
  /** Electrobun zooms only WebKit: on macOS, and since 2.x on Linux. `headless` follows the system that it runs on. */
  zooms: boolean;
  /** The key of its RPC socket. */
  key: Buffer;
  onEvent: Callback;
  bridges: Record<Bridge, Callback>;
}

export class Webviews {
  readonly open = new Registry<Webview>("webview");
  /** The webview whose tag request the SDK is handling now. */
  requester: number | undefined;
  /** Sees each script on its way to a webview, and returns what is left to run. */
  filterScript = (_id: number, script: string): string => script;
  #stillMouse: ((id: number) => void) | undefined;
  #prompts: object | undefined;

  constructor(private readonly agent: Agent) {
    const { seam, channel } = agent;
    seam.serve(this.#symbols());
    channel.handle({
      readWebview: (id) => {
        const { handle } = this.open.require(id);
        return {
          canGoBack: Boolean(seam.call("webviewCanGoBack", handle)),
          canGoForward: Boolean(seam.call("webviewCanGoForward", handle)),
          zoom: Number(seam.call("webviewGetPageZoom", handle)),
        };
      },
      commandWebview: (id, [symbol, ...args]) => void seam.call(symbol, this.open.require(id).handle, ...args),
      fireWebview: (id, event, detail) => this.open.byId(id)?.onEvent.fire(id, event, detail),
      postFromWebview: (id, bridge, message) => this.open.byId(id)?.bridges[bridge].fire(id, message),
    });
  }

  /** `callbacks` are in the order of both generations: navigation, events, then the three bridges. */
  created(spec: WebviewSpec, handle: number, key: string, callbacks: Callback[]): Webview {
    const { channel, seam, settings } = this.agent;
    const [, onEvent, event, rpc, internal] = callbacks as [Callback, Callback, Callback, Callback, Callback];
    onEvent.watch((run, id: number, name: unknown, detail: unknown) => {
      const text = readText(detail);
      if (text.includes(WAKE_URL)) return;
      channel.report("webviewEvent", id, readText(name), text);
      run();
    });
    event.watch((run, id: number, message: unknown) => {
      this.#reportBridgedEvent(id, readText(message));
      run();
    });
    internal.watch((run, id: number) => {
      this.requester = id;
      try {
        run();
      } finally {
        this.requester = undefined;
      }
    });
    const bytes = Buffer.from(key.split(",").map(Number));
    const { platform } = process;
    if (seam.native && platform === "linux") this.#prompts ??= watchGtkPrompts(this.agent);
    const zooms =
      spec.renderer !== "cef" &&
      (platform === "darwin" || (platform === "linux" && settings.generation === 2 && !this.agent.hasCef));
    const webview = { id: spec.id, handle, zoom: 1, zooms, key: bytes, onEvent, bridges: { event, rpc, internal } };
    this.open.add(webview);
    const customPreload = spec.customPreload.startsWith("views://") ? spec.customPreload : "";
    channel.report("webviewCreated", seam.native ? { ...spec, preload: "", customPreload } : spec);
    // Only a Linux build with CEF has a `blankUrl`.
    if (settings.blankUrl && !settings.realDesktop) {
      this.#stillMouse ??= stillLibraryMouse(this.agent);
      this.#stillMouse(spec.id);
    }
    return webview;
  }

  evaluate(id: number, script: string): void {
    const webview = this.open.byId(id);
    if (webview) this.agent.seam.call("evaluateJavaScriptWithNoCompletion", webview.handle, script);
  }

  #reportBridgedEvent(id: number, message: string): void {
    try {
      const { eventName, detail } = JSON.parse(message).payload;
      if (typeof eventName === "string") this.agent.channel.report("webviewEvent", id, eventName, String(detail));
    } catch {
      // Any page can post to this bridge. What is not an event is the SDK's to reject.
    }
  }

  #symbols(): Symbols {
    const { channel } = this.agent;
    const idOf = (handle: number) => this.open.byHandle(handle)?.id ?? 0;
    const report = (id: number, ...command: unknown[]) => {
      if (id) channel.report("webviewCommand", id, command as Command<WebviewCommands>);
    };
    const symbols: Symbols = {
      setJSUtils: orElse(),
      webviewCanGoBack: (real, handle: number) => (real ? real() : channel.ask("canNavigate", idOf(handle), -1)),
      webviewCanGoForward: (real, handle: number) => (real ? real() : channel.ask("canNavigate", idOf(handle), 1)),
      webviewGetPageZoom: (real, handle: number) => (real ? real() : (this.open.byHandle(handle)?.zoom ?? 1)),
      webviewSetPageZoom: (real, handle: number, zoom: number) => {
        real?.();
        const webview = this.open.byHandle(handle);
        if (!webview?.zooms) return;
        webview.zoom = zoom;
        report(webview.id, "webviewSetPageZoom", zoom);
      },
      // The one webview symbol that takes an id in both generations.
      setWebviewHTMLContent: (real, id: number, html: string) =>
        real ? real() : report(id, "setWebviewHTMLContent", html),
      evaluateJavaScriptWithNoCompletion: (real, handle: number, script: string) => {
        const rest = this.filterScript(idOf(handle), script);
        if (!rest) return;
        if (real) real(rest === script ? {} : { 1: rest });
        else report(idOf(handle), "evaluateJavaScriptWithNoCompletion", rest);
      },
    };
    for (const name of COMMANDS) {
      symbols[name] = (real: Real, handle: number, ...args: unknown[]) => {
        const id = idOf(handle);
        if (!this.agent.settings.gtk || !OPENS_DEVTOOLS.includes(name)) real?.();
        report(id, name, ...args);
        if (name === "webviewRemove") this.open.delete(id);
      };
    }
    return symbols;
  }
}
