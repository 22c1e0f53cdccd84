/** What a release build leaves in `artifacts/`: a manifest, the app's archive, an installer, and patches. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../build/freshness.ts";
import { ARCH, OS } from "../build/project.ts";
import { findBun } from "../host/bun.ts";
import { cachePath, makeOnce } from "../host/cache.ts";
import { readJson } from "../host/files.ts";
import { Child, describeExit } from "../host/process.ts";
import type { Version } from "../protocol/shapes.ts";
import { listOf, SetupError } from "../utils/errors.ts";

interface Checksum {
  tarSha256?: string;
  tarSize?: number;
}

export interface Release {
  folder: string;
  /** What the app in its archive says of itself. */
  app: Version;
  /** The start of its files' names, such as "stable-linux-x64". */
  prefix: string;
  /** The name of its `.tar.zst`. */
  archive: string;
}

/** Node 20 cannot read Zstandard. Any Bun can, and this is the one that Electrobun 1.18 pins. */
const BUN_VERSION = "1.3.13";

/** An installer for Linux is a program, a mark, and then the archive. */
const READ_TAR = `const { FROM, TO } = process.env;
let bytes = Buffer.from(await Bun.file(FROM).bytes());
const fail = (why) => (console.error(why), process.exit(1));
const fileIn = async (archive, name) => [...(await new Bun.Archive(archive).files())].find(([path]) => name.test(path))?.[1];
if (FROM.endsWith(".tar.gz")) {
  const file = (await fileIn(bytes, /^(\\.\\/)?installer$/)) ?? fail("It holds no installer.");
  bytes = Buffer.from(await file.bytes());
}
if (!FROM.endsWith(".tar.zst")) {
  const mark = "ELECTROBUN_ARCHIVE_V1";
  const at = bytes.indexOf(mark + "\\x28\\xb5\\x2f\\xfd", 0, "latin1");
  bytes = at < 0 ? fail("It is not one of Electrobun's installers.") : bytes.subarray(at + mark.length);
}
const tar = await Bun.zstdDecompress(bytes).catch(() => fail("Its archive is cut off or corrupt."));`;

const DESCRIBE = `const file = await fileIn(tar, /^(\\.\\/)?[^/]+\\/(Contents\\/)?Resources\\/version\\.json$/);
const app = await (file ?? fail("Its archive has no Resources/version.json.")).json();
await Bun.write(TO, JSON.stringify({ app, tarSize: tar.length, tarSha256: Bun.SHA256.hash(tar, "hex") }));`;

async function withTar(file: string, script: string, output: string): Promise<void> {
  const options = { env: { ...process.env, FROM: file, TO: output }, cwd: join(output, "..") };
  const child = new Child(await findBun(BUN_VERSION), ["--eval", `${READ_TAR}\n${script}`], options);
  const exit = await child.exited;
  if (exit.code === 0) return;
  const why = child.output.last(5).join("\n") || `Bun ${describeExit(exit)}.`;
  throw new SetupError(`Could not unpack ${file}. ${why} Build the app again.`);
}

export function decompress(archive: string, tar: string): Promise<void> {
  return withTar(archive, "await Bun.write(TO, tar);", tar);
}

/** A name in the cache that changes with the file. */
export function stampOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  return digest([file, size, mtimeMs]);
}

/** What an archive or an installer holds. */
export async function inspect(file: string): Promise<{ app: Version } & Checksum> {
  const described = (folder: string) => join(folder, "contents.json");
  const fill = (partial: string) => withTar(file, DESCRIBE, described(partial));
  return readJson(described(await makeOnce(cachePath("releases", `${stampOf(file)}-contents`), fill)));
}

const MANIFEST = /^\w+-\w+-\w+-update\.json$/;

export function holdsArtifacts(folder: string): boolean {
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? false;
  return isFolder && readdirSync(folder).some((name) => MANIFEST.test(name) || isSetUp(name));
}

const isSetUp = (name: string) => /-Setup(-\w+)?\.(tar\.gz|zip)$|\.dmg$/.test(name);

function theOne(folder: string, what: string, matches: (name: string) => boolean): string {
  const names = readdirSync(folder);
  const [found, ...more] = names.filter(matches);
  if (found && more.length === 0) return found;
  throw new SetupError(
    found
      ? `${folder} has more than one ${what}: ${listOf([found, ...more])}. Keep one release in a folder.`
      : `${folder} has no ${what}. It has: ${listOf(names)}.`,
  );
}

/** The installer for this machine. That of a stable 2.x has no channel in its name. */
export function installerIn(folder: string): string {
  const isOurs = (name: string) => isSetUp(name) && name.includes(`${OS}-${ARCH}-`);
  return join(folder, theOne(folder, `installer for ${OS}-${ARCH}`, isOurs));
}

export function hasManifest(folder: string, channel: string): boolean {
  return existsSync(join(folder, `${channel}-${OS}-${ARCH}-update.json`));
}

/** Throws if `file` gives one of these fields another value than `found` has. */
export function checkAgrees(file: string, given: object, whose: string, found: object, fields: string[]): void {
  for (const field of fields) {
    const [says, has] = [given, found].map((each) => (each as Record<string, unknown>)[field]);
    if (says === undefined || says === has) continue;
    throw new SetupError(
      `${file} gives the ${field} ${JSON.stringify(says)}, and ${whose} has ${JSON.stringify(has)}. They are not of ` +
        "one build, and an installed app would refuse this update or fetch it again and again.",
    );
  }
}

/** Reads the release for this machine, and checks that its manifest and checksums are those of its archive. */
export async function readRelease(folder: string, channel?: string): Promise<Release> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(`There is no folder ${folder}. "electrobun build --env=stable" puts a release in artifacts/.`);
  const ending = `${channel ?? ""}-${OS}-${ARCH}-update.json`;
  const name = theOne(folder, `manifest ${channel ? "" : "*"}${ending}`, (name) => name.endsWith(ending));
  const [file, prefix] = [join(folder, name), name.replace("-update.json", "")];
  const manifest = readJson<(Partial<Version> & { artifact?: { file?: string } & Checksum }) | null>(file);
  if (!manifest?.hash) throw new SetupError(`${file} has no hash, so no app would take this update.`);
  const named = manifest.artifact?.file;
  const archive = theOne(folder, `archive ${named ?? `${prefix}-*.tar.zst`}`, (name) =>
    named ? name === named : name.startsWith(`${prefix}-`) && name.endsWith(".tar.zst"),
  );
  const { app, ...sums } = await inspect(join(folder, archive));
  const check = (file: string, given: object) =>
    checkAgrees(file, given, archive, { ...app, ...sums }, [
      "hash",
      "version",
      "identifier",
      "channel",
      ...Object.keys(sums),
    ]);
  check(file, { ...manifest, ...manifest.artifact });
  // Since 2.0.7. The name with the hash is that of its betas.
  const sidecar = [prefix, `${prefix}-${app.hash}`]
    .map((start) => join(folder, `${start}-checksum.json`))
    .find(existsSync);
  if (sidecar) check(sidecar, readJson<object | null>(sidecar) ?? {});
  return { folder, app, prefix, archive };
}
