/** Makes the private copy of a bundle that one launch runs. */
import * as fs from "node:fs";
import { basename, join } from "node:path";
import type { Build } from "../../build/index.ts";
import { cachePath } from "../../host/cache.ts";
import { copyTree, isInside, replaceFile } from "../../host/files.ts";
import { guard } from "../../host/janitor.ts";
import { removeTree } from "../../host/kill.ts";
import { SetupError } from "../../utils/errors.ts";
import type { Launch } from "../runtime.ts";
import { stageAgent, stageBuild } from "../stage.ts";
import type { BuildJson, Bundle } from "./bundle.ts";

/** Hard links need one file system, and copying CEF takes seconds. The temporary folder is often on another. */
function placeNear({ root }: Bundle, { folder, cleanup }: Launch): string {
  const isNear = (path: string) => fs.statSync(path).dev === fs.statSync(root).dev;
  if (isNear(folder)) return folder;
  fs.mkdirSync(cachePath("staged"), { recursive: true });
  if (!isNear(cachePath("staged"))) return folder;
  const place = fs.realpathSync(fs.mkdtempSync(cachePath("staged", "app-")));
  const unguard = guard(place);
  cleanup.add(() => {
    removeTree(place);
    unguard();
  });
  return place;
}

function linkOrCopy(from: string, to: string): void {
  fs.rmSync(to, { force: true });
  try {
    fs.linkSync(fs.realpathSync(from), to);
  } catch {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  }
}

/** Returns the copy's root. With `source`, that build takes the place of the bundle's own code. */
export function stageBundle(launch: Launch, bundle: Bundle, source: Build | undefined, buildJson: BuildJson): string {
  const folder = placeNear(bundle, launch);
  const root = join(folder, "bundle", basename(bundle.root));
  const [from, resources] = [join(bundle.root, bundle.resources), join(root, bundle.resources)];
  const code = ["app", "app.asar", "app.asar.unpacked"].map((name) => join(from, name));
  // An app may write to its own data files, and a write to a hard link would reach the user's bundle.
  const mayLink = (path: string) =>
    path === join(from, "app.asar") ||
    (!isInside(from, path) && /^[^.]*$|\.(?:so[.\d]*|dylib|dll|exe|pak|dat)$/.test(basename(path)));
  copyTree(bundle.root, root, { skip: source ? code : [], mayLink });
  if (!source) {
    replaceFile(join(resources, "build.json"), JSON.stringify(buildJson));
    return root;
  }
  const { runtime, ...rest } = buildJson;
  const { bun, config, sdk } = source.project;
  stageBuild({ ...launch, folder }, source, resources, rest);
  const has = bundle.build.bunVersion ?? bundle.build.runtimeVersions?.bun;
  // Bun goes under the name of the runtime that it replaces, because CEF's helpers are named after that.
  if (bundle.mainProcess !== "bun" || has !== (config.build?.bunVersion ?? sdk.bunVersion))
    linkOrCopy(bun, join(root, bundle.runtime));
  return root;
}

/** Puts the agent in front of the launcher script of a staged bundle. */
export function addAgent(launch: Launch, bundle: Bundle, root: string, shipped: boolean): Promise<void> {
  const resources = join(root, bundle.resources);
  const [script, launcher] = [join(resources, "main.js"), join(resources, "electrobun-main.js")];
  if (!fs.existsSync(script)) {
    throw new SetupError(
      `${bundle.root} has no ${join(bundle.resources, "main.js")}, so it cannot run JavaScript. Name a build with a Bun or Cottontail main process.`,
    );
  }
  fs.renameSync(script, launcher);
  // CEF on Linux starts a view that has `html`, or nothing, on Wikipedia.
  const blankUrl = bundle.os === "linux" && bundle.hasCef ? "about:blank" : undefined;
  return stageAgent(launch, resources, {
    launcher,
    shipped,
    runtime: "native",
    generation: bundle.generation,
    blankUrl,
  });
}
