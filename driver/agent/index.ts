/** Runs in the app's Worker, before the app's code. */

import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type AgentSettings, HANDOVER, type Handover } from "../protocol/settings.ts";
import type { Agent } from "./agent.ts";
import { Channel } from "./channel.ts";
import { serveClipboard } from "./clipboard.ts";
import { serveCommands } from "./commands.ts";
import { serveCoverage } from "./coverage.ts";
import { serveDialogs } from "./dialogs.ts";
import { serveEvaluate } from "./evaluate.ts";
import { serveFetch } from "./fetch.ts";
import { holdFirstLoads } from "./first-load.ts";
import { serveGpu } from "./gpu.ts";
import { serveLifecycle } from "./lifecycle.ts";
import { serveMenus } from "./menus.ts";
import { Rpc } from "./rpc.ts";
import { serveScreen } from "./screen.ts";
import { serveScreenAccess } from "./screen-access.ts";
import { Seam } from "./seam.ts";
import { serveSecrets } from "./secrets.ts";
import { serveSession } from "./session.ts";
import { serveShell } from "./shell.ts";
import { serveShortcuts } from "./shortcuts.ts";
import { serveNewSymbols } from "./symbols.ts";
import { Trays } from "./tray.ts";
import { serveUpdater } from "./updater.ts";
import { adaptV1 } from "./v1.ts";
import { adaptV2 } from "./v2.ts";
import { Webviews } from "./webviews.ts";
import { Windows } from "./windows.ts";

export async function install(settingsFile: string): Promise<void> {
  const settings: AgentSettings = JSON.parse(readFileSync(settingsFile, "utf8"));
  rmSync(settingsFile);
  const channel = new Channel(settings);
  const resources = resolve("../Resources");
  const hasCef =
    JSON.parse(readFileSync(join(resources, "build.json"), "utf8")).availableRenderers?.includes("cef") ?? false;
  channel.report("installed", { pid: process.pid, generation: settings.generation, resources, hasCef });
  if (settings.bridge) (await import("./bridge.ts")).serveBridge(settings.bridge, settings.generation);
  const handover: Handover = {
    modules: {},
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
  serveNewSymbols(agent, (message, kinder) => channel.report("skipped", message, kinder));
  serveEvaluate(agent);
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
