import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { messageOf, SetupError } from "../utils/errors.ts";
import { cachePath, makeOnce } from "./cache.ts";
import { isProgram, progress, run, which } from "./command.ts";
import { downloadPrograms } from "./npm.ts";

const BUN_FILE = process.platform === "win32" ? "bun.exe" : "bun";

function packageName(): string {
  const system = process.platform === "win32" ? "windows" : process.platform;
  // Electrobun has no Windows build for ARM, and the baseline builds run on processors without AVX2 too.
  const arm = process.arch === "arm64" && system !== "windows";
  return `@oven/bun-${system}-${arm ? "aarch64" : "x64-baseline"}`;
}

async function download(version: string, folder: string): Promise<void> {
  progress(`downloading Bun ${version}, once`);
  try {
    await downloadPrograms(`${packageName()}@${version}`, folder);
  } catch (error) {
    throw new SetupError(
      `Could not download Bun ${version}, which this app's Electrobun pins. Install that version and name it in ` +
        `ELECTROBUN_DRIVER_BUN.\n${messageOf(error)}`,
    );
  }
  chmodSync(join(folder, BUN_FILE), 0o755);
}

/** The path of the Bun of exactly this version: the one named, a cached one, the installed one, or a download. */
export async function findBun(version: string): Promise<string> {
  const named = process.env.ELECTROBUN_DRIVER_BUN;
  if (named) {
    if (isProgram(named)) return named;
    throw new SetupError(`ELECTROBUN_DRIVER_BUN names ${named}, which is not a program.`);
  }
  if (!/^\d+\.\d+\.\d+[\w.-]*$/.test(version)) throw new SetupError(`"${version}" is not a version of Bun.`);
  const folder = cachePath("bun", version);
  const installed = existsSync(folder) ? undefined : which("bun");
  if (installed && (await run("bun", installed, ["--version"]).catch(() => "")).trim() === version) return installed;
  return join(await makeOnce(folder, (partial) => download(version, partial)), BUN_FILE);
}
