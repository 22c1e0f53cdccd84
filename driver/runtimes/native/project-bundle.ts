/** Finds the build whose native binaries a project's source runs on. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { runInProject } from "../../build/commands.ts";
import { digest } from "../../build/freshness.ts";
import { runHutch } from "../../build/hutch.ts";
import { ARCH, buildFolderOf, OS, type Project } from "../../build/project.ts";
import { cachePath, withLock } from "../../host/cache.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { type Bundle, bundlesIn, readBundle } from "./bundle.ts";
import { openBundle } from "./release.ts";

export function devBuildFolders(folder: string, buildFolder = "build"): string[] {
  const archs = OS === "win" ? ["x64", "arm64"] : [ARCH];
  return archs.flatMap((arch) => bundlesIn(resolve(folder, buildFolder, `dev-${OS}-${arch}`)));
}

/** The SDK calls the library with no check of its own, so two versions crash each other. */
function mismatch({ sdk, bunVersion }: Project, { generation, build }: Bundle): string | undefined {
  const version = build.electrobunVersion;
  if (generation !== sdk.generation || (version && version !== sdk.version))
    return `Electrobun ${version ?? `${generation}.x`}`;
  // A 1.x bundle does not name its Electrobun, but it names the Bun that came with it.
  const buns = [sdk.bunVersion, bunVersion];
  if (build.bunVersion && !buns.includes(build.bunVersion)) return `an Electrobun that has Bun ${build.bunVersion}`;
}

export function ownBuild(project: Project): Bundle | undefined {
  const fits = (bundle: Bundle) =>
    !mismatch(project, bundle) &&
    bundle.hasCef === Boolean(project.platform.bundleCEF) &&
    [bundle.launcher, join(bundle.resources, "main.js")].every((file) => existsSync(join(bundle.root, file)));
  return bundlesIn(buildFolderOf(project, "dev")).map(readBundle).find(fits);
}

async function build(project: Project): Promise<Bundle> {
  const command = project.sdk.generation === 2 ? "hutch electrobun build" : "electrobun build";
  const otherwise = `Name a build in "bundle" or ELECTROBUN_BUNDLE, or use runtime: "headless".`;
  try {
    if (project.sdk.generation === 1) await runInProject(`"${command}"`, project, command);
    else if (!(await runHutch(project.folder, "build")))
      throw new Error("Hutch, which would make one, is not installed.");
  } catch (error) {
    throw new SetupError(
      `${project.folder} has no native build that fits its config. ${otherwise}\n${messageOf(error)}`,
    );
  }
  const made = ownBuild(project);
  if (!made)
    throw new SetupError(
      `"${command}" left no app for ${OS}-${project.sdk.arch} that fits the config of ${project.folder}. ${otherwise}`,
    );
  return made;
}

/** In order: the bundle that is named, the project's dev build, a new dev build. */
export async function bundleFor(project: Project, named: string | undefined): Promise<Bundle> {
  if (!named)
    return withLock(cachePath("locks", digest(project.folder)), async () => ownBuild(project) ?? build(project));
  const bundle = await openBundle(named);
  const other = mismatch(project, bundle);
  if (!other) return bundle;
  throw new SetupError(
    `${bundle.root} was built with ${other}, but ${project.folder} uses Electrobun ${project.sdk.version}. Name a ` +
      `build of that version.`,
  );
}
