/** Electrobun 2.x: a core library numbers the objects and owns the RPC socket. */

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Callback } from "../core/callback.ts";
import { memoryAt, type Pointer, readText } from "../core/memory.ts";
import type { Adapter } from "./adapter.ts";
import { coreString, freeCoreString } from "./core-strings.ts";
import { dataFolderOf } from "./data-folder.ts";
import { serveInsights } from "./insights.ts";
import { unseal } from "./rpc-cipher.ts";
import { EmulatedCore } from "./v2-core.ts";

function freePort(): number {
  const probe = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  const { port } = probe;
  probe.stop(true);
  return port;
}

export const adaptV2: Adapter = (agent, parts) => {
  const { seam, channel, settings } = agent;
  const { windows, webviews, trays, rpc, lifecycle } = parts;
  const core = new EmulatedCore(parts);
  if (!seam.native) seam.serve(core.symbols());
  serveInsights(agent);
  const versionFile = resolve("../Resources/version.json");
  const dataFolder = () => dataFolderOf(JSON.parse(readFileSync(versionFile, "utf8")));
  let nextProtocols = {};

  seam.serve({
    setNextWebviewAllowedProtocols: (real, views: boolean, appData: boolean) => {
      nextProtocols = { refusesViews: !views, appDataRoot: appData ? dataFolder() : undefined };
      real?.();
    },
    // Left to choose, every app binds port 50000 with SO_REUSEPORT, and they take each other's webviews.
    configureWebviewRuntime: (real, _port: number, full: string, sandboxed: string) =>
      real ? real({ 0: freePort() }) : core.configure(full, sandboxed),
    createWindow: (real, x: number, y: number, width: number, height: number, ...rest: unknown[]) => {
      const [, titleBarStyle, transparent, title, hidden, activate, centered, buttonX, buttonY] = rest as [
        ...[number, string, boolean, string, boolean, boolean, boolean, number, number],
      ];
      const id = real ? (real() as number) : core.nextId("window");
      if (!id) return id;
      windows.created(
        { id, frame: { x, y, width, height }, transparent, titleBarStyle },
        id,
        rest.slice(9) as Callback[],
      );
      // The core takes these steps itself, where the 1.x SDK makes a call for each.
      channel.report("windowCommand", id, ["setWindowTitle", title]);
      if (buttonX || buttonY) channel.report("windowCommand", id, ["setWindowButtonPosition", buttonX, buttonY]);
      if (centered) channel.report("windowCommand", id, ["centerWindow"]);
      if (!hidden) channel.report("windowCommand", id, ["showWindow", activate]);
      return id;
    },
    createWebview: (
      real,
      windowId: number,
      host: number,
      renderer: "cef" | "native",
      url: string,
      ...rest: unknown[]
    ) => {
      const [x, y, width, height, autoResize, partition] = rest as [number, number, number, number, boolean, string];
      const [key, customPreload, viewsRoot, sandbox, transparent, passthrough] = rest.slice(11) as [
        ...[string, string, string, boolean, boolean, boolean],
      ];
      const emulated = () => (windows.open.byId(windowId) ? core.nextId("webview") : 0);
      const id = real ? (real({ 3: url || (settings.blankUrl ?? "") }) as number) : emulated();
      if (!id) return id;
      const placed = { id, windowId, hostId: host || undefined, sandbox, frame: { x, y, width, height } };
      const preload = real ? "" : core.adopt(placed, key);
      const spec = {
        ...placed,
        renderer,
        url,
        autoResize,
        partition,
        transparent,
        passthrough,
        preload,
        customPreload,
        viewsRoot,
        ...nextProtocols,
      };
      nextProtocols = {};
      rpc.watchBridge(webviews.created(spec, id, key, rest.slice(6, 11) as Callback[]));
      return id;
    },
    createTray: (real, title: string, image: string, ...rest: unknown[]) => {
      const id = real ? (real() as number) : core.nextId("tray");
      if (id) trays.created(id, id, title, image, rest[3] as Callback);
      return id;
    },
    sendHostMessageToWebviewViaTransport: (real, id: number, json: string) =>
      rpc.offer(id, "to-view", json, () => (real ? Boolean(real()) : core.sendPlain(id, json))),
    sendPreEncryptedHostMessageToWebviewViaTransport: (real, id: number, envelope: string) =>
      rpc.offer(id, "to-view", unseal(webviews.open.byId(id)?.key, envelope), () =>
        real ? Boolean(real()) : core.send(id, envelope),
      ),
    popNextQueuedHostMessage: (real, sender: Pointer) => {
      // The real core queues what arrives on its socket. The emulated one delivers at once.
      for (let message = real?.(); message; message = real?.()) {
        const id = new Uint32Array(memoryAt(sender, 4))[0] ?? 0;
        if (rpc.passes(id, "to-main", readText(message))) return message;
        seam.call("freeCoreString", message);
      }
      return null;
    },
    popQueuedHostMessageBatch: (real, _limit: number, lengthPointer: Pointer) => {
      const length = new Uint32Array(memoryAt(lengthPointer, 4));
      length[0] = 0;
      const batch = real?.() as Pointer | null | undefined;
      if (!batch) return null;
      const all: { webviewId: number; message: string }[] = JSON.parse(readText(batch));
      const kept = all.filter(({ webviewId, message }) => rpc.passes(webviewId, "to-main", message));
      if (kept.length === all.length) return batch;
      seam.call("freeCoreString", batch);
      const json = JSON.stringify(kept);
      length[0] = Buffer.byteLength(json);
      return coreString(json);
    },
    freeCoreString,
    quitGracefully: lifecycle.exit,
  });
  return { encodePaths: (paths) => JSON.stringify(paths) };
};
