/** Prepares a private copy of an app, with the agent in front of its launcher script. */
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { versionInfo } from "../build/commands.ts";
import type { Build } from "../build/index.ts";
import { copyTree, replaceFile, upwards } from "../host/files.ts";
import type { AgentSettings } from "../protocol/settings.ts";
import type { Launch } from "./runtime.ts";

const quote = JSON.stringify;
const agentModule = (name: string) => quote(new URL(`../agent/${name}.js`, import.meta.url).href);

/** Puts a project's build into a `Resources` folder. `buildJson` is added to the file of that name. */
export function stageBuild(
  { folder }: Launch,
  { project, app, entry }: Build,
  resources: string,
  buildJson: object,
): void {
  copyTree(app, join(resources, "app"), { mayLink: (path) => path.startsWith(join(app, "bun")) });
  replaceFile(join(resources, "version.json"), quote(versionInfo(project)));
  // Modules that run without the app's entry have no main window to keep them alive.
  const runtime = { ...project.config.runtime, ...(!entry && { exitOnLastWindowClosed: false }) };
  replaceFile(join(resources, "build.json"), quote({ ...buildJson, runtime }));
  // A dev build lies inside its project, where packages that are marked external are found above it.
  const packages = [...upwards(project.folder)].map((above) => join(above, "node_modules")).find(existsSync);
  if (packages) symlinkSync(packages, join(folder, "node_modules"), "junction");
}

interface Start {
  launcher: string;
  shipped: boolean;
}

/**
 * Writes `Resources/main.js`, which loads the agent and then runs `launcher`. Nothing travels in the environment, so
 * nothing reaches the processes that the app starts. `shipped` means that the driver did not bundle the app's code.
 */
export async function stageAgent(
  { context: { channel, forAgent }, options: { update, args, perform = [] }, folder, cleanup }: Launch,
  resources: string,
  { launcher, shipped, ...given }: Start & Omit<AgentSettings, "socket" | "token" | "perform" | "update">,
): Promise<void> {
  const [settingsFile, preload] = [join(folder, "agent.json"), join(folder, "agent.js")];
  const settings: AgentSettings = {
    ...given,
    ...forAgent,
    perform,
    update,
    socket: await channel.listen(folder, cleanup),
    token: channel.token,
  };
  writeFileSync(settingsFile, quote(settings), { mode: 0o600 });
  writeFileSync(preload, `import { install } from ${agentModule("index")};\nawait install(${quote(settingsFile)});\n`);
  const lines = [
    `import { boot } from ${agentModule("boot")};`,
    `boot(${quote(preload)}, ${shipped}, ${quote(args)});`,
    `await import(${quote(pathToFileURL(launcher).href)});`,
  ];
  replaceFile(join(resources, "main.js"), lines.join("\n"));
}
