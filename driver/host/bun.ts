import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { messageOf, SetupError } from "../utils/errors.ts";
import { cachePath, makeOnce } from "./cache.ts";
import { isProgram, progress, run, which } from "./command.ts";
import { downloadPrograms } from "./npm.ts";

const BUN_FILE = process.platform === "win32" ? "bun.exe" : "bun";
/** Windows for ARM runs x64 programs, and most Electrobun apps there are such. */
const USUAL_ARCH = process.platform === "win32" ? "x64" : process.arch;

async function download(version: string, arch: string, folder: string): Promise<void> {
  const system = process.platform === "win32" ? "windows" : process.platform;
  // The baseline builds run on processors without AVX2 too.
  const spec = `@oven/bun-${system}-${arch === "arm64" ? "aarch64" : "x64-baseline"}@${version}`;
  progress(`downloading Bun ${version}, once`);
  try {
    await downloadPrograms(spec, folder);
  } catch (error) {
    throw new SetupError(
      `Could not download Bun ${version}, which this app's Electrobun pins. Install that version and name it in ` +
        `ELECTROBUN_DRIVER_BUN.\n${messageOf(error)}`,
    );
  }
  chmodSync(join(folder, BUN_FILE), 0o755);
}

/** The path of the Bun of exactly this version: the one named, a cached one, the installed one, or a download. */
export async function findBun(version: string, arch: string = USUAL_ARCH): Promise<string> {
  const named = process.env.ELECTROBUN_DRIVER_BUN;
  if (named) {
    if (isProgram(named)) return named;
    throw new SetupError(`ELECTROBUN_DRIVER_BUN names ${named}, which is not a program.`);
  }
  if (!/^\d+\.\d+\.\d+[\w.-]*$/.test(version)) throw new SetupError(`"${version}" is not a version of Bun.`);
  const folder = cachePath("bun", arch === USUAL_ARCH ? version : `${version}-${arch}`);
  const installed = existsSync(folder) ? undefined : which("bun");
  if (installed && (await run("bun", installed, ["--version"]).catch(() => "")).trim() === version) return installed;
  return join(await makeOnce(folder, (partial) => download(version, arch, partial)), BUN_FILE);
}
