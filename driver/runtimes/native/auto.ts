/** Whether `runtime: "auto"` means `native` for a project folder. */

import { readFileSync } from "node:fs";
import { buildProject } from "../../build/index.ts";
import { configFileOf } from "../../build/project.ts";
import type { BuildOptions } from "../../core/options.ts";
import { progress } from "../../host/command.ts";
import { missingDesktopPackages } from "../../host/desktop.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { checkRunsHere } from "./bundle.ts";
import { checkLibraries } from "./libraries.ts";
import { planLaunch } from "./plan.ts";
import { devBuildFolders, ownBuild } from "./project-bundle.ts";

type Options = BuildOptions & { env?: NodeJS.ProcessEnv };

const said = new Set<string>();

/** True where the project's dev build can start here, false where it has none, and otherwise why it cannot. */
export async function nativeBuildOf(folder: string, options: Options = {}): Promise<boolean | string> {
  // Most projects have no build, and this finds that out without running the config.
  const config = readFileSync(configFileOf(folder) as string, "utf8");
  if (devBuildFolders(folder, /\bbuildFolder["']?\s*:\s*["'`]([^"'`]+)/.exec(config)?.[1]).length === 0) return false;
  const { project } = await buildProject(folder, options, true);
  try {
    const bundle = ownBuild(project);
    if (!bundle)
      throw new SetupError("It is incomplete, or was made for another Electrobun or renderer. Build it again.");
    checkRunsHere(bundle);
    planLaunch(bundle, project, { ...options, app: folder });
    await checkLibraries(bundle, { ...process.env, ...options.env });
    const missing = process.platform === "linux" && !process.env.DISPLAY ? missingDesktopPackages() : [];
    if (missing.length > 0) throw new SetupError(`It needs a display ("sudo apt-get install ${missing.join(" ")}").`);
    return true;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return `The project's dev build cannot start here, so "auto" leaves it out. ${messageOf(error)}`;
  }
}

export async function hasNativeBuild(folder: string, options?: Options): Promise<boolean> {
  const found = await nativeBuildOf(folder, options);
  if (typeof found === "string" && said.size < said.add(found).size) progress(found);
  return found === true;
}
