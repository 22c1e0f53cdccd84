/** Prepares a private copy of an app, with the agent in front of its launcher script. */
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Build } from "../build/index.ts";
import { BIN, RESOURCES } from "../build/layout.ts";
import { OS } from "../build/project.ts";
import type { Launch, Place } from "../core/runtime.ts";
import { cachePath } from "../host/cache.ts";
import { copyTree, isInside, isMachineCode, linkOrCopy, readJson, replaceFile } from "../host/files.ts";
import { guard } from "../host/janitor.ts";
import { removeTree } from "../host/kill.ts";
import type { AgentSettings } from "../protocol/settings.ts";
import { buildFolderIn } from "./surroundings.ts";

const quote = JSON.stringify;
const settingsIn = (folder: string) => join(folder, "agent.json");
const agentModule = (name: string) => quote(new URL(`../agent/${name}.js`, import.meta.url).href);

/** Hard links need one file system, and copying CEF takes seconds. The temporary folder is often on another. */
export function placeNear(path: string, { folder, cleanup }: Place): string {
  const isNear = (place: string) => statSync(place).dev === statSync(path).dev;
  if (isNear(folder)) return folder;
  mkdirSync(cachePath("staged"), { recursive: true });
  if (!isNear(cachePath("staged"))) return folder;
  const place = realpathSync(mkdtempSync(cachePath("staged", "app-")));
  const unguard = guard(place);
  cleanup.add(() => {
    removeTree(place);
    unguard();
  });
  return place;
}

/** Lays a project's build over the app at `root`. `buildJson` has what this launch changes in the file of that name. */
export function layOver({ root: built, app, entry }: Build, root: string, buildJson: object = {}): void {
  // An app may write to its data files, and a write to a hard link would reach the build.
  const mayLink = (path: string) =>
    (isInside(join(app, "bun"), path) && /\.js(\.map)?$/.test(path)) || isMachineCode(path);
  copyTree(built, root, { mayLink, skip: existsSync(root) ? [join(built, "Contents", "Info.plist")] : [] });
  const file = join(root, RESOURCES, "build.json");
  const own = readJson<{ runtime?: object }>(file);
  // Modules that run without the app's entry have no main window to keep them alive.
  const runtime = { ...own.runtime, ...(!entry && { exitOnLastWindowClosed: false }) };
  replaceFile(file, quote({ ...own, ...buildJson, runtime }));
}

/** Stages a build with no native binaries. Bun lies in it, since apps find their files from `process.execPath`. */
export function stageAlone(place: Place, build: Build): { bun: string; bin: string; resources: string } {
  const root = join(buildFolderIn(placeNear(build.project.bun, place), build.project), basename(build.root));
  layOver(build, root);
  const bun = join(root, BIN, OS === "win" ? "bun.exe" : "bun");
  linkOrCopy(build.project.bun, bun);
  return { bun, bin: join(root, BIN), resources: join(root, RESOURCES) };
}

/**
 * Writes `Resources/main.js`, which loads the agent and then runs `launcher`. Nothing travels in the environment, so
 * nothing reaches the processes that the app starts. `shipped` means that the driver did not bundle the app's code.
 */
export function stageAgent(
  folder: string,
  resources: string,
  { launcher, shipped, args, gtk }: { launcher: string; shipped: boolean; args?: string[]; gtk?: AgentSettings["gtk"] },
): void {
  const preload = join(folder, "agent.js");
  writeFileSync(
    preload,
    `import { install } from ${agentModule("index")};\nawait install(${quote(settingsIn(folder))});\n`,
  );
  const lines = [
    `import { boot } from ${agentModule("boot")};`,
    `boot(${quote(preload)}, ${shipped}, ${quote(args)});`,
    ...(gtk ? [`(await import(${agentModule("linux/gtk-thread")})).serveGtk(${quote(gtk)});`] : []),
    `await import(${quote(pathToFileURL(launcher).href)});`,
  ];
  replaceFile(join(resources, "main.js"), lines.join("\n"));
}

/** Opens the channel, and writes the settings that the agent waits for. */
export async function briefAgent(
  { context: { channel, forAgent }, options: { perform = [] }, folder, cleanup }: Launch,
  given: Omit<AgentSettings, "socket" | "token" | "perform">,
): Promise<void> {
  const socket = await channel.listen(folder, cleanup);
  const settings: AgentSettings = { ...given, ...forAgent, perform, socket, token: channel.token };
  writeFileSync(`${settingsIn(folder)}.new`, quote(settings), { mode: 0o600 });
  renameSync(`${settingsIn(folder)}.new`, settingsIn(folder));
}
