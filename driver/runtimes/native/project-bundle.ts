/** Finds the build whose native binaries a project's source runs on. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runInProject } from "../../build/commands.ts";
import { digest } from "../../build/freshness.ts";
import { ARCH, CONFIG_FILE, OS, type Project } from "../../build/project.ts";
import { cachePath, withLock } from "../../host/cache.ts";
import { which } from "../../host/command.ts";
import { upwards } from "../../host/files.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { type Bundle, bundlesIn, readBundle } from "./bundle.ts";
import { openBundle } from "./release.ts";

function devBuilds(folder: string, buildFolder = "build"): Bundle[] {
  return bundlesIn(resolve(folder, buildFolder, `dev-${OS}-${ARCH}`)).map(readBundle);
}

/** Whether a project folder has a build of its own that the driver can drive. It does not run the config. */
export async function hasNativeBuild(folder: string): Promise<boolean> {
  const config = readFileSync(join(folder, CONFIG_FILE), "utf8");
  const buildFolder = /\bbuildFolder["']?\s*:\s*["'`]([^"'`]+)/.exec(config)?.[1];
  return devBuilds(folder, buildFolder).some(({ os, hasCef }) => hasCef || os !== "macos");
}

/** The SDK calls the library with no check of its own, so two versions crash each other. */
function mismatch({ sdk, config }: Project, { generation, build }: Bundle): string | undefined {
  const version = build.electrobunVersion;
  if (generation !== sdk.generation || (version && version !== sdk.version))
    return `Electrobun ${version ?? `${generation}.x`}`;
  // A 1.x bundle does not name its Electrobun, but it names the Bun that came with it.
  const buns = [sdk.bunVersion, config.build?.bunVersion];
  if (build.bunVersion && !buns.includes(build.bunVersion)) return `an Electrobun that has Bun ${build.bunVersion}`;
}

function ownBuild(project: Project): Bundle | undefined {
  const fits = (bundle: Bundle) => !mismatch(project, bundle) && bundle.hasCef === Boolean(project.platform.bundleCEF);
  return devBuilds(project.folder, project.config.build?.buildFolder).find(fits);
}

async function build(project: Project): Promise<Bundle> {
  const installed = [...upwards(project.folder)].some((above) => existsSync(join(above, "node_modules", "electrobun")));
  const command =
    project.sdk.generation === 2 && (!installed || which("hutch")) ? "hutch electrobun build" : "electrobun build";
  const otherwise = `Name a build in "bundle" or ELECTROBUN_BUNDLE, or use runtime: "headless".`;
  try {
    await runInProject(`"${command}"`, project, command);
  } catch (error) {
    throw new SetupError(
      `${project.folder} has no native build that fits its config. ${otherwise}\n${messageOf(error)}`,
    );
  }
  const made = ownBuild(project);
  if (!made)
    throw new SetupError(
      `"${command}" left no app for ${OS}-${ARCH} that fits the config of ${project.folder}. ${otherwise}`,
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
