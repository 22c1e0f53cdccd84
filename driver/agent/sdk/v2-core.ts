import type { ServerWebSocket } from "bun";
import type { WebviewSpec } from "../../protocol/shapes.ts";
import { parseDetail } from "../../protocol/webview-event.ts";
import { textResult } from "../core/memory.ts";
import type { Symbols } from "../core/seam.ts";
import type { Parts } from "./adapter.ts";
import { seal, unseal } from "./rpc-cipher.ts";

const PLATFORM = { darwin: "macos", win32: "windows" }[process.platform as string] ?? "linux";

/** What `libElectrobunCore` does by itself, above the platform's library, for `headless`. */
export class EmulatedCore {
  readonly #lastId = { window: 0, webview: 0, tray: 0 };
  readonly #hosts = new Map<number, number | undefined>();
  readonly #sockets = new Map<number, ServerWebSocket<number>>();
  #runtime = { port: 0, full: "", sandboxed: "" };

  constructor(private readonly parts: Parts) {}

  nextId(kind: "window" | "webview" | "tray"): number {
    return ++this.#lastId[kind];
  }

  configure(full: string, sandboxed: string): boolean {
    const { webviews } = this.parts;
    const { port = 0 } = Bun.serve<number>({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request, server) {
        const data = Number(new URL(request.url).searchParams.get("webviewId"));
        return webviews.open.byId(data) && server.upgrade(request, { data })
          ? undefined
          : new Response(null, { status: 400 });
      },
      websocket: {
        maxPayloadLength: 500 * 1024 * 1024,
        backpressureLimit: 1000 * 1024 * 1024,
        idleTimeout: 0,
        message: (socket, envelope) => {
          const webview = webviews.open.byId(socket.data);
          const json = unseal(webview?.key, envelope);
          if (!webview || json === undefined) return;
          // As in the core, a socket is used for sending only once it has proved to hold the key.
          this.#sockets.set(webview.id, socket);
          webview.bridges.rpc.fire(webview.id, json);
        },
        close: (socket) => {
          if (this.#sockets.get(socket.data) === socket) this.#sockets.delete(socket.data);
        },
      },
    });
    this.#runtime = { port, full, sandboxed };
    return true;
  }

  /** Takes note of a new webview and returns its preload. */
  adopt(
    { id, windowId, hostId, sandbox }: Pick<WebviewSpec, "id" | "windowId" | "hostId" | "sandbox">,
    key: string,
  ): string {
    this.#hosts.set(id, hostId);
    const { port, full, sandboxed } = this.#runtime;
    const identity = { __electrobunPlatform: PLATFORM, __electrobunWebviewId: id, __electrobunWindowId: windowId };
    if (sandbox) return `Object.assign(window, ${JSON.stringify(identity)});\n${sandboxed}`;
    const socket = {
      __electrobunHostSocketPort: port,
      __electrobunRpcSocketPort: port,
      __electrobunSecretKeyBytes: key.split(",").map(Number),
    };
    const globals = JSON.stringify({ ...identity, ...socket });
    return `Object.assign(window, ${globals}, { __electrobunHostBridge: window.__electrobunBunBridge });\n${full}`;
  }

  send(id: number, envelope: string): boolean {
    return Boolean(this.#sockets.get(id)?.send(envelope));
  }

  sendPlain(id: number, json: string): boolean {
    const key = this.parts.webviews.open.byId(id)?.key;
    return key !== undefined && this.#sockets.has(id) && this.send(id, seal(key, json));
  }

  symbols(): Symbols {
    const { windows, webviews, lifecycle } = this.parts;
    let exitOnLastWindowClosed = true;
    windows.onClosed = () => {
      if (exitOnLastWindowClosed && windows.open.size === 0) lifecycle.requestQuit();
    };
    return {
      electrobun_core_last_error: () => textResult(null),
      setRuntimeCallbacksAsync: () => {},
      releaseRuntimeCallbackPayload: () => true,
      getHostMessageWakeupReadFD: () => -1,
      duplicateHostMessageWakeupReadFD: () => -1,
      getWindowPointer: (_real, id: number) => windows.open.byId(id)?.handle ?? null,
      getWebviewPointer: (_real, id: number) => webviews.open.byId(id)?.handle ?? null,
      // False is the library's word for a renderer that has no spell checker to switch.
      webviewSetSpellCheck: () => false,
      setExitOnLastWindowClosed: (_real, on: boolean) => {
        exitOnLastWindowClosed = on;
      },
      clearWebviewHostTransport: (_real, id: number) => {
        this.#sockets.get(id)?.close();
        this.#hosts.delete(id);
      },
      sendInternalMessageToWebview: (_real, id: number, json: string) => {
        webviews.evaluate(id, `window.__electrobun.receiveInternalMessageFromHost(${json})`);
        return true;
      },
      dispatchHostWebviewEvent: (_real, id: number, event: string, detail: string) => {
        const host = this.#hosts.get(id);
        if (host === undefined) return false;
        const args = JSON.stringify([
          event,
          event === "new-window-open" || event === "host-message" ? parseDetail(detail) : detail,
        ]);
        webviews.evaluate(host, `document.getElementById("electrobun-webview-${id}")?.emit(...${args})`);
        return true;
      },
    };
  }
}
