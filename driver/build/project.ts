import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findBun } from "../host/bun.ts";
import { Cleanup } from "../host/cleanup.ts";
import { run } from "../host/command.ts";
import { replaceFile, temporaryFolder } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";
import { findSdk, type Sdk } from "./sdk.ts";

export const CONFIG_FILE = "electrobun.config.ts";

/** Electrobun's names for this system: in folders and variables, and as a key of the config's `build`. */
export const OS = ({ darwin: "macos", win32: "win" } as Record<string, string>)[process.platform] ?? "linux";
export const ARCH = process.arch === "arm64" && OS !== "win" ? "arm64" : "x64";
const PLATFORM_KEY = (OS === "macos" ? "mac" : OS) as "mac" | "win" | "linux";

export type ChromiumFlags = Record<string, string | boolean>;

export interface PlatformConfig {
  bundleCEF?: boolean;
  bundleWGPU?: boolean;
  defaultRenderer?: "native" | "cef";
  chromiumFlags?: ChromiumFlags;
}

/** The parts of `electrobun.config.ts` that the driver reads. */
export interface Config {
  app?: { name?: string; identifier?: string; version?: string; urlSchemes?: string[] };
  build?: {
    mainProcess?: string;
    bunVersion?: string;
    buildFolder?: string;
    artifactFolder?: string;
    bun?: { entrypoint?: string };
    cottontail?: { entrypoint?: string };
    views?: Record<string, { entrypoint: string }>;
    copy?: Record<string, string>;
  } & { [K in typeof PLATFORM_KEY]?: PlatformConfig };
  runtime?: Record<string, unknown>;
  scripts?: { preBuild?: string; postBuild?: string };
  release?: { baseUrl?: string };
}

export interface Project {
  folder: string;
  sdk: Sdk;
  config: Config;
  /** The config's section for this system. */
  platform: PlatformConfig;
  /** The path of the Bun that builds and runs it. */
  bun: string;
}

export function isProject(folder: string): boolean {
  return existsSync(join(folder, CONFIG_FILE));
}

/** Runs a script of this folder in Bun, in the project's folder, and returns what it answers. */
export async function runInBun<T>(what: string, bun: string, cwd: string, script: string, job: object): Promise<T> {
  const cleanup = new Cleanup();
  try {
    const file = join(temporaryFolder(cleanup), "job.json");
    replaceFile(file, JSON.stringify(job));
    const path = fileURLToPath(new URL(`./${script}.js`, import.meta.url));
    await run(what, bun, ["--no-install", path, file], {
      cwd,
      env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: "0" },
    });
    return JSON.parse(readFileSync(file, "utf8"));
  } finally {
    await cleanup.run();
  }
}

/** Evaluates a project's config, on the Bun that its Electrobun pins. */
export async function readProject(path: string): Promise<Project> {
  if (!isProject(path)) throw new SetupError(`${path} is not an Electrobun project: it has no ${CONFIG_FILE}.`);
  const folder = realpathSync(path);
  const sdk = findSdk(folder);
  const pinned = await findBun(sdk.bunVersion);
  const file = join(folder, CONFIG_FILE);
  const config = await runInBun<Config>(`Reading ${file}`, pinned, folder, "read-config", { file });
  const bun = config.build?.bunVersion ? await findBun(config.build.bunVersion) : pinned;
  return { folder, sdk, config, platform: config.build?.[PLATFORM_KEY] ?? {}, bun };
}
