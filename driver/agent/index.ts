/** Runs in the app's Worker, before the app's code. */

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type AgentSettings, HANDOVER, type Handover } from "../protocol/settings.ts";
import type { Agent } from "./core/agent.ts";
import { Channel } from "./core/channel.ts";
import { Seam } from "./core/seam.ts";
import { serveSecrets } from "./core/secrets.ts";
import { serveGpu } from "./gpu/index.ts";
import { serveClipboard } from "./hooks/clipboard.ts";
import { serveClock } from "./hooks/clock.ts";
import { serveCommands } from "./hooks/commands.ts";
import { serveCoverage } from "./hooks/coverage.ts";
import { serveDialogs } from "./hooks/dialogs.ts";
import { serveEvaluate } from "./hooks/evaluate.ts";
import { serveFetch } from "./hooks/fetch.ts";
import { holdFirstLoads } from "./hooks/first-load.ts";
import { serveLifecycle } from "./hooks/lifecycle.ts";
import { serveMenus } from "./hooks/menus.ts";
import { Rpc } from "./hooks/rpc.ts";
import { serveScreen } from "./hooks/screen.ts";
import { serveScreenAccess } from "./hooks/screen-access.ts";
import { serveSession } from "./hooks/session.ts";
import { serveShell } from "./hooks/shell.ts";
import { serveShortcuts } from "./hooks/shortcuts.ts";
import { Trays } from "./hooks/tray.ts";
import { serveUpdater } from "./hooks/updater.ts";
import { Webviews } from "./hooks/webviews.ts";
import { Windows } from "./hooks/windows.ts";
import { serveNewerSdk } from "./sdk/newer.ts";
import { adaptV1 } from "./sdk/v1.ts";
import { adaptV2 } from "./sdk/v2.ts";

export async function install(settingsFile: string): Promise<void> {
  // A process that is started ahead of its launch has no settings yet. The driver closes its input once it has.
  if (!existsSync(settingsFile)) readFileSync(0);
  const settings: AgentSettings = JSON.parse(readFileSync(settingsFile, "utf8"));
  rmSync(settingsFile);
  const channel = new Channel(settings);
  const resources = resolve("../Resources");
  const hasCef =
    JSON.parse(readFileSync(join(resources, "build.json"), "utf8")).availableRenderers?.includes("cef") ?? false;
  channel.report("installed", { pid: process.pid, generation: settings.generation, resources, hasCef });
  if (settings.bridge) (await import("./bridge/index.ts")).serveBridge(settings.bridge, settings.generation);
  const handover: Handover = {
    modules: {},
    timers: { setTimeout, setInterval },
    loaded: () => disarmUpdater(),
    started() {
      disarmUpdater();
      channel.report("started");
    },
  };
  Object.defineProperty(globalThis, Symbol.for(HANDOVER), { value: handover });
  const agent: Agent = {
    settings,
    channel,
    handover,
    hasCef,
    seam: new Seam(settings.runtime === "native", (message) => channel.report("unserved", message)),
  };

  const disarmUpdater = serveUpdater(agent);
  serveNewerSdk(agent);
  serveEvaluate(agent);
  serveClock(agent);
  serveMenus(agent);
  serveShortcuts(agent);
  serveClipboard(agent);
  serveShell(agent);
  serveScreen(agent);
  serveSession(agent);
  serveFetch(agent);
  serveCommands(agent);
  serveSecrets();
  if (process.platform === "darwin") serveScreenAccess(agent);
  const lifecycle = serveLifecycle(agent);
  const webviews = new Webviews(agent);
  const parts = {
    lifecycle,
    webviews,
    windows: new Windows(agent),
    trays: new Trays(agent),
    rpc: new Rpc(agent, webviews),
  };
  const { encodePaths } = (settings.generation === 1 ? adaptV1 : adaptV2)(agent, parts);
  serveGpu(agent, parts);
  serveDialogs(agent, encodePaths);
  holdFirstLoads(agent, webviews);
  serveCoverage(agent);
  if (settings.held) await new Promise<void>((start) => channel.handle({ start }));
}
