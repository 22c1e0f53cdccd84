/** What a path that is not a project holds: a built app, the archive of a release, or its installer. */
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { extract } from "tar";
import { isProject, OS } from "../../build/project.ts";
import type { LaunchOptions } from "../../core/options.ts";
import { cachePath, makeOnce } from "../../host/cache.ts";
import { progress } from "../../host/command.ts";
import { readJson } from "../../host/files.ts";
import type { Version } from "../../protocol/shapes.ts";
import * as artifacts from "../../release/artifacts.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { type Bundle, bundlesIn, foldersIn, readBundle } from "./bundle.ts";

export interface Installer {
  file: string;
  /** What it installs. */
  app: Version;
}

const LEAVES_HOME: Record<string, string> = {
  macos: "On macOS the installer has the system open the app, which then runs in your own home.",
  win: "On Windows the installer writes to your registry, Start menu and desktop.",
};

function installerAt(path: string): string | undefined {
  const isFile =
    statSync(path, { throwIfNoEntry: false })?.isFile() && !/\.tar\.zst$|^launcher(\.exe)?$/.test(basename(path));
  if (!isFile && !artifacts.holdsArtifacts(path)) return undefined;
  const why = LEAVES_HOME[OS];
  if (why)
    throw new SetupError(
      `The driver does not run ${path}. ${why} Name the release's .tar.zst, which has the same app.`,
    );
  return isFile ? path : artifacts.installerIn(path);
}

/** The installer that `path` is, or holds. One in a folder has to be of the release that the folder publishes. */
export async function findInstaller(path: string): Promise<Installer | undefined> {
  const folder = resolve(path);
  const file = installerAt(folder);
  if (!file) return undefined;
  const { app } = await artifacts.inspect(file);
  if (file !== folder && artifacts.hasManifest(folder, app.channel)) {
    const release = await artifacts.readRelease(folder, app.channel);
    artifacts.checkAgrees(file, app, release.archive, release.app, ["hash"]);
  }
  return { file, app };
}

/** A release's build folder has a small self-extractor around the archive of the real bundle. */
function archiveOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isDirectory()) return path.endsWith(".tar.zst") ? path : undefined;
  if (bundlesIn(path).length > 0) return undefined;
  const inside = (app: string) => [join(app, "Resources"), join(app, "Contents", "Resources")];
  const folders = [path, ...foldersIn(path)]
    .flatMap(inside)
    .filter((folder) => existsSync(join(folder, "metadata.json")));
  const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return files.find((file) => file.endsWith(".tar.zst"));
}

async function unpack(archive: string, folder: string): Promise<void> {
  progress(`unpacking ${basename(archive)}, once`);
  const file = join(folder, "app.tar");
  await artifacts.decompress(archive, file);
  await extract({ file, cwd: folder }).catch((error) => {
    throw new SetupError(`Could not unpack ${archive}. Build the app again. ${messageOf(error)}`);
  });
  rmSync(file);
}

const packedIn = (path: string) => archiveOf(resolve(path)) ?? installerAt(resolve(path));

/** Reads a bundle. That of a release is unpacked into the cache first, and no installer runs. */
export async function openBundle(path: string): Promise<Bundle> {
  const archive = packedIn(path);
  if (!archive) return readBundle(resolve(path));
  const folder = cachePath("releases", artifacts.stampOf(archive));
  return readBundle(await makeOnce(folder, (partial) => unpack(archive, partial)));
}

async function contentsOf(path: string): Promise<Partial<Version>> {
  const archive = packedIn(path);
  if (archive) return (await artifacts.inspect(archive)).app;
  const { root, resources } = readBundle(resolve(path));
  const file = join(root, resources, "version.json");
  return existsSync(file) ? readJson(file) : {};
}

/** For a project that runs on a release's binaries, which is easily taken for a test of that release. */
export async function noteOnBundle(bundle: string): Promise<string | undefined> {
  const isRelease = packedIn(bundle) || ((await contentsOf(bundle)).channel ?? "dev") !== "dev";
  if (!isRelease) return undefined;
  return `This tests the current source on the binaries of ${basename(bundle)}, and not that release. To test the release, name it with --app.`;
}

/** What a run has to say first about the app that it tests. Nothing for a project on a dev build. */
export async function describeApp({ app: path, bundle, runtime }: LaunchOptions): Promise<string | undefined> {
  if (runtime === "headless" || !existsSync(path)) return undefined;
  if (isProject(path)) return bundle && noteOnBundle(bundle);
  const installer = await findInstaller(path);
  const { name = "the app", version, channel } = await contentsOf(path);
  const source = relative(".", installer?.file ?? path);
  const what = version ? `${name} ${version} on the ${channel} channel` : name;
  return `Testing ${what}, ${installer ? `installed by ${source}` : `from ${source}, with no installer run`}`;
}
