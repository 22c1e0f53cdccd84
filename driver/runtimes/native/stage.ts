/** Makes the private copy of a bundle that one launch runs. */
import { existsSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Build } from "../../build/index.ts";
import type { LaunchOptions } from "../../core/options.ts";
import type { Place } from "../../core/runtime.ts";
import { copyTree, isInside, linkOrCopy, readJson, replaceFile } from "../../host/files.ts";
import type { GtkSettings } from "../../protocol/gtk.ts";
import { SetupError } from "../../utils/errors.ts";
import { layOver, placeNear, stageAgent } from "../stage.ts";
import { buildFolderIn } from "../surroundings.ts";
import type { BuildJson, Bundle } from "./bundle.ts";

/** Returns the copy's root. `source` takes the place of the bundle's own code, and `bun` that of its Bun or Cottontail. */
export function stageBundle(
  { options, ...given }: Place & { options: Pick<LaunchOptions, "channel"> },
  bundle: Bundle,
  source: Build | undefined,
  buildJson: BuildJson,
  bun?: string,
): string {
  const place = placeNear(bundle.root, given);
  const root = join(source ? buildFolderIn(place, source.project) : join(place, "bundle"), basename(bundle.root));
  const [from, resources] = [join(bundle.root, bundle.resources), join(root, bundle.resources)];
  const code = ["app", "app.asar", "app.asar.unpacked"].map((name) => join(from, name));
  // An app may write to its own data files, and a write to a hard link would reach the user's bundle.
  const mayLink = (path: string) =>
    path === join(from, "app.asar") ||
    (!isInside(from, path) && /^[^.]*$|\.(?:so[.\d]*|dylib|dll|exe|pak|dat)$/.test(basename(path)));
  copyTree(bundle.root, root, { skip: source ? code : [], mayLink });
  // Bun goes under the name of the runtime that it replaces, because CEF's helpers are named after that.
  if (bun) linkOrCopy(bun, join(root, bundle.runtime));
  const { channel } = source?.project ?? options;
  const build = { ...buildJson, ...(channel && bundle.generation === 2 && { buildEnvironment: channel }) };
  if (source) {
    // The launcher picks the program to start by this.
    layOver(source, root, { ...build, ...(bundle.generation === 2 && { mainProcess: bundle.mainProcess }) });
    return root;
  }
  replaceFile(join(resources, "build.json"), JSON.stringify(build));
  const version = join(resources, "version.json");
  if (channel) replaceFile(version, JSON.stringify({ ...readJson<object>(version), channel }));
  return root;
}

/** Puts the agent in front of the launcher script of a staged bundle. */
export function addAgent(
  folder: string,
  bundle: Bundle,
  root: string,
  given: { shipped: boolean; args?: string[]; gtk?: GtkSettings },
): void {
  const resources = join(root, bundle.resources);
  const [script, launcher] = [join(resources, "main.js"), join(resources, "electrobun-main.js")];
  if (!existsSync(script)) {
    throw new SetupError(
      `${bundle.root} has no ${join(bundle.resources, "main.js")}, so it cannot run JavaScript. Name a build with a Bun or Cottontail main process.`,
    );
  }
  renameSync(script, launcher);
  const core = fileURLToPath(new URL("./core-launcher.js", import.meta.url));
  stageAgent(folder, resources, { ...given, launcher: bundle.mainProcess === "cottontail" ? core : launcher });
}
