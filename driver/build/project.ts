import { existsSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { ChromiumFlags, ReleaseChannel } from "../core/options.ts";
import { findBun } from "../host/bun.ts";
import { SetupError } from "../utils/errors.ts";
import { prepareDevkit } from "./hutch.ts";
import { type Place, runInBun } from "./in-bun.ts";
import type { Evaluated } from "./read-config.ts";
import { findSdk, isOlder, type Sdk } from "./sdk.ts";

export const CONFIG_FILE = "electrobun.config.ts";
/** In the order in which Hutch looks for them. 1.x knows only the first. */
const CONFIG_FILES = ["ts", "mts", "js", "mjs"].map((ending) => `electrobun.config.${ending}`);

/** Electrobun's names for this system: in folders and variables, and as a key of the config's `build`. */
export const OS = ({ darwin: "macos", win32: "win" } as Record<string, string>)[process.platform] ?? "linux";
export const ARCH = process.arch;
const PLATFORM_KEY = (OS === "macos" ? "mac" : OS) as "mac" | "win" | "linux";

export interface PlatformConfig {
  bundleCEF?: boolean;
  bundleWGPU?: boolean;
  defaultRenderer?: "native" | "cef";
  chromiumFlags?: ChromiumFlags;
  icon?: string;
}

/** The parts of `electrobun.config.ts` that the driver reads. */
export interface Config {
  app?: { name?: string; identifier?: string; version?: string; urlSchemes?: string[] };
  build?: {
    mainProcess?: string;
    bunVersion?: string;
    buildFolder?: string;
    artifactFolder?: string;
    bun?: { entrypoint?: string; version?: string };
    cottontail?: { entrypoint?: string };
    main?: object;
    views?: Record<string, { entrypoint: string }>;
    copy?: Record<string, string>;
  } & { [K in typeof PLATFORM_KEY]?: PlatformConfig };
  runtime?: Record<string, unknown>;
  scripts?: { preBuild?: string; postBuild?: string; postPackage?: string };
  release?: { baseUrl?: string; updateAuthority?: string; managed?: object };
  insights?: object;
}

export interface Project extends Place {
  sdk: Sdk;
  configFile: string;
  /** The config, and the files that it imports. */
  configFiles: string[];
  config: Config;
  /** The config's section for this system. */
  platform: PlatformConfig;
  channel: ReleaseChannel;
  /** What the main process is written for: "bun", "cottontail" or a compiled language. */
  mainProcess: string;
  /** The version of `bun`, which builds and runs it. */
  bunVersion: string;
}

export function configFileOf(folder: string): string | undefined {
  return CONFIG_FILES.map((name) => join(folder, name)).find(existsSync);
}

export function isProject(folder: string): boolean {
  return configFileOf(folder) !== undefined;
}

/** What Electrobun tells a build hook about the build, and Hutch also the config. */
export function buildVariables(channel: ReleaseChannel, { arch }: Sdk) {
  return { ELECTROBUN_BUILD_ENV: channel, ELECTROBUN_OS: OS, ELECTROBUN_ARCH: arch };
}

/** Where Electrobun's own build of a project goes, such as `build/dev-linux-x64`. */
export function buildFolderOf({ folder, config, sdk, channel: own }: Project, channel = own): string {
  return resolve(folder, config.build?.buildFolder ?? "build", `${channel}-${OS}-${sdk.arch}`);
}

/** Hutch has the default, and each Electrobun comes with its own Hutch. */
function mainProcessOf({ generation, version }: Sdk, { build = {} }: Config, file: string): string {
  if (generation === 1) return "bun";
  if (build.mainProcess) return build.mainProcess;
  if (isOlder(version, "2.0.3")) return "cottontail";
  if (build.bun || !(build.cottontail || build.main)) return "bun";
  throw new SetupError(
    `Since Electrobun 2.0.3 the main process is Bun by default, and Hutch refuses ${file}. Move ` +
      `build.${build.cottontail ? "cottontail" : "main"} to build.bun, or set build.mainProcess: "cottontail".`,
  );
}

/** Evaluates a project's config, on the Bun that its Electrobun pins. */
export async function readProject(path: string, channel: ReleaseChannel = "dev"): Promise<Project> {
  if (!isProject(path)) throw new SetupError(`${path} is not an Electrobun project: it has no ${CONFIG_FILE}.`);
  const folder = realpathSync(path);
  await prepareDevkit(folder);
  const sdk = findSdk(folder);
  const file = configFileOf(folder) as string;
  const byHutch = sdk.generation === 2;
  if (!byHutch && basename(file) !== CONFIG_FILE)
    throw new SetupError(`Electrobun ${sdk.version} does not read ${file}. Name it ${CONFIG_FILE}.`);
  const place = {
    folder,
    bun: await findBun(sdk.bunVersion, sdk.arch),
    env: byHutch ? buildVariables(channel, sdk) : {},
    args: byHutch || channel !== "dev" ? [`--env=${channel}`] : [],
  };
  const { config, files } = await runInBun<Evaluated<Config>>(`Reading ${file}`, place, "read-config", { file });
  if (byHutch && config.build?.bunVersion)
    throw new SetupError(`Electrobun 2.x has no build.bunVersion, and Hutch refuses it. Remove it from ${file}.`);
  const bunVersion = (byHutch ? config.build?.bun?.version : config.build?.bunVersion) ?? sdk.bunVersion;
  return {
    ...{ ...place, sdk, config, channel, bunVersion },
    bun: bunVersion === sdk.bunVersion ? place.bun : await findBun(bunVersion, sdk.arch),
    mainProcess: mainProcessOf(sdk, config, file),
    configFile: file,
    configFiles: files,
    platform: config.build?.[PLATFORM_KEY] ?? {},
  };
}
