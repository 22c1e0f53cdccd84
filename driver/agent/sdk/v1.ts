/** Electrobun 1.x: the SDK numbers its objects, runs the RPC socket itself, and gets pointers from the library. */
import type { Server, ServerWebSocket } from "bun";
import { Callback } from "../core/callback.ts";
import type { Adapter, Parts } from "./adapter.ts";
import { unseal } from "./rpc-cipher.ts";

type Socket = ServerWebSocket<{ webviewId: number }>;
interface SocketServerOptions {
  port?: number;
  websocket?: { open(socket: Socket): void; message(socket: Socket, message: unknown): void };
}

const SDK_FIRST_PORT = 50000;

/** Moves the SDK's RPC server to a loopback port of its own, and watches both directions. */
function takeOverSocketServer({ rpc, webviews }: Parts): () => number | undefined {
  const serve = Bun.serve;
  const runtime = Bun as { serve: unknown };
  let server: Server<unknown> | undefined;
  const passes = ({ data: { webviewId } }: Socket, direction: "to-main" | "to-view", envelope: unknown) =>
    rpc.passes(webviewId, direction, unseal(webviews.open.byId(webviewId)?.key, envelope));

  runtime.serve = (options: SocketServerOptions) => {
    const { websocket } = options;
    if (options.port !== SDK_FIRST_PORT || !websocket) return serve(options as never);
    runtime.serve = serve;
    const watched: typeof websocket = {
      ...websocket,
      open(socket) {
        // Now and then Bun hands over something that is no socket. The SDK passes over it.
        if (!socket?.send) return websocket.open(socket);
        const send = socket.send.bind(socket);
        socket.send = (envelope: string) => (passes(socket, "to-view", envelope) ? send(envelope) : envelope.length);
        websocket.open(socket);
      },
      message(socket, envelope) {
        if (!socket?.data || passes(socket, "to-main", envelope)) websocket.message(socket, envelope);
      },
    };
    server = serve({ ...options, port: 0, hostname: "127.0.0.1", websocket: watched } as never);
    return server;
  };
  return () => server?.port;
}

export const adaptV1: Adapter = ({ seam, settings }, parts) => {
  const { windows, webviews, trays, rpc } = parts;
  const socketPort = takeOverSocketServer(parts);
  let nextFlags = { transparent: false, passthrough: false };

  seam.serve({
    createWindowWithFrameAndStyleFromWorker: (real, ...args: unknown[]) => {
      const [id, x, y, width, height] = args as [number, number, number, number, number];
      const handle = real ? (real() as number) : id;
      // 1.18 put two more numbers before the callbacks.
      const callbacks = args.filter((arg) => arg instanceof Callback);
      const style = { titleBarStyle: args[6] as string, transparent: args[7] === true };
      if (handle) windows.created({ id, frame: { x, y, width, height }, ...style }, handle, callbacks);
      return handle;
    },
    setNextWebviewFlags: (real, transparent: boolean, passthrough: boolean) => {
      nextFlags = { transparent, passthrough };
      real?.();
    },
    initWebview: (real, id: number, window: number, renderer: "cef" | "native", url: string, ...rest: unknown[]) => {
      const [x, y, width, height, autoResize, partition] = rest as [number, number, number, number, boolean, string];
      const [sdkPreload = "", customPreload = "", viewsRoot = ""] = rest
        .slice(11)
        .filter((arg) => typeof arg === "string");
      const preload = sdkPreload.replace(/(?<=__electrobunRpcSocketPort = )\d+/, (port) =>
        String(socketPort() ?? port),
      );
      const handle = real ? (real({ 3: url || (settings.blankUrl ?? ""), 15: preload }) as number) : id;
      if (!handle) return handle;
      const spec = {
        ...{ id, renderer, url, autoResize, partition, preload, customPreload, viewsRoot, ...nextFlags },
        windowId: windows.open.byHandle(window)?.id ?? 0,
        hostId: webviews.requester,
        frame: { x, y, width, height },
        sandbox: rest.at(-1) === true,
      };
      const key = /__electrobunSecretKeyBytes = \[([\d,]*)\]/.exec(preload)?.[1] ?? "";
      rpc.watchBridge(webviews.created(spec, handle, key, rest.slice(6, 11) as Callback[]));
      return handle;
    },
    createTray: (real, id: number, title: string, image: string, ...rest: unknown[]) => {
      const handle = real ? (real() as number) : id;
      if (handle) trays.created(id, handle, title, image, rest.at(-1) as Callback);
      return handle;
    },
  });
  return { encodePaths: (paths) => paths.join(",") || null };
};
