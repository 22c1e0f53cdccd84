/** A release build is a small installer around an archive of the real bundle. */
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { extract } from "tar";
import { digest } from "../../build/freshness.ts";
import { findBun } from "../../host/bun.ts";
import { cachePath, makeOnce } from "../../host/cache.ts";
import { progress, run } from "../../host/command.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { type Bundle, bundlesIn, foldersIn, readBundle } from "./bundle.ts";

/** Node 20 cannot read Zstandard. Any Bun can, and this is the one that Electrobun 1.18 pins. */
const BUN_VERSION = "1.3.13";
const DECOMPRESS = `const { FROM, TO } = process.env;
await Bun.write(TO, Bun.zstdDecompressSync(await Bun.file(FROM).bytes()));`;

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
  try {
    const env = { ...process.env, FROM: archive, TO: file };
    await run("Decompressing", await findBun(BUN_VERSION), ["--eval", DECOMPRESS], { env, cwd: folder });
    await extract({ file, cwd: folder });
  } catch (error) {
    throw new SetupError(`Could not unpack ${archive}. Build the app again. ${messageOf(error)}`);
  }
  rmSync(file);
}

/** Reads a bundle. That of a release is unpacked into the cache first, so its installer never runs. */
export async function openBundle(path: string): Promise<Bundle> {
  const archive = archiveOf(resolve(path));
  if (!archive) return readBundle(resolve(path));
  const { size, mtimeMs } = statSync(archive);
  const folder = cachePath("releases", digest([archive, size, mtimeMs]));
  return readBundle(await makeOnce(folder, (partial) => unpack(archive, partial)));
}
