/** A built Electrobun app, as it lies on disk on each system. */

import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ARCH, CONFIG_FILE, OS } from "../../build/project.ts";
import type { ChromiumFlags } from "../../core/options.ts";
import { readJson } from "../../host/files.ts";
import { listOf, SetupError } from "../../utils/errors.ts";

const SYSTEMS = {
  linux: {
    name: "Linux",
    bin: "bin",
    resources: "Resources",
    exe: "",
    wrapper: "libNativeWrapper.so",
    core: "libElectrobunCore.so",
    cef: ["bin/cef/libcef.so", "bin/libcef.so"],
  },
  macos: {
    name: "macOS",
    bin: "Contents/MacOS",
    resources: "Contents/Resources",
    exe: "",
    wrapper: "libNativeWrapper.dylib",
    core: "libElectrobunCore.dylib",
    cef: ["Contents/Frameworks/Chromium Embedded Framework.framework"],
  },
  win: {
    name: "Windows",
    bin: "bin",
    resources: "Resources",
    exe: ".exe",
    wrapper: "libNativeWrapper.dll",
    core: "ElectrobunCore.dll",
    cef: ["bin/libcef.dll"],
  },
};

export type System = keyof typeof SYSTEMS;

export interface BuildJson {
  defaultRenderer?: "cef" | "native";
  availableRenderers?: ("cef" | "native")[];
  chromiumFlags?: ChromiumFlags;
  runtime?: object;
  /** 1.x */
  bunVersion?: string;
  /** 2.x */
  mainProcess?: string;
  electrobunVersion?: string;
  runtimeVersions?: { bun?: string };
}

export interface Bundle {
  root: string;
  os: System;
  /** These five are relative to `root`. */
  bin: string;
  resources: string;
  launcher: string;
  runtime: string;
  wrapper: string;
  generation: 1 | 2;
  hasCef: boolean;
  mainProcess: string;
  build: BuildJson;
}

function systemOf(root: string): System | undefined {
  const has = (os: System) => existsSync(join(root, SYSTEMS[os].bin, SYSTEMS[os].wrapper));
  return (Object.keys(SYSTEMS) as System[]).find(has);
}

export function foldersIn(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const paths = readdirSync(folder).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
}

/** The bundles that are directly in a folder. */
export function bundlesIn(folder: string): string[] {
  return foldersIn(folder).filter(systemOf);
}

/** `path` may be the bundle, its launcher, or the folder that holds it. */
function rootOf(path: string): string {
  if (systemOf(path)) return path;
  const above = /^launcher(\.exe)?$/.test(basename(path)) ? [dirname(dirname(path)), join(path, "../../..")] : [];
  const found = [...above.filter(systemOf), ...bundlesIn(path)];
  if (found.length === 1) return found[0] as string;
  if (found.length > 1)
    throw new SetupError(`${path} holds several apps: ${listOf(found.map((app) => basename(app)))}. Name one.`);
  throw new SetupError(
    `${path} is neither an Electrobun project (it has no ${CONFIG_FILE}) nor a built app (it has no ` +
      `libNativeWrapper in bin/ or Contents/MacOS/). "electrobun build" puts an app in build/dev-${OS}-${ARCH}/.`,
  );
}

export function readBundle(path: string): Bundle {
  if (!existsSync(path)) throw new SetupError(`There is no bundle at ${path}.`);
  const root = rootOf(realpathSync(path));
  const os = systemOf(root) as System;
  const { bin, resources, exe, wrapper, core, cef } = SYSTEMS[os];
  const has = (...file: string[]) => existsSync(join(root, ...file));
  const build = (has(resources, "build.json") && readJson<BuildJson | null>(join(root, resources, "build.json"))) || {};
  const generation = has(bin, core) ? 2 : 1;
  const mainProcess = generation === 1 ? "bun" : (build.mainProcess ?? "cottontail");
  return {
    ...{ root, os, bin, resources, generation, build, mainProcess },
    launcher: join(bin, `launcher${exe}`),
    runtime: join(bin, `${mainProcess}${exe}`),
    wrapper: join(bin, wrapper),
    hasCef: cef.some((file) => has(file)),
  };
}

/** The processor that a Linux program is for. macOS and Windows run the other one's programs too. */
function elfArch(file: string): string | undefined {
  const header = Buffer.alloc(20);
  const descriptor = openSync(file, "r");
  readSync(descriptor, header);
  closeSync(descriptor);
  if (header.toString("latin1", 0, 4) !== "\x7fELF") return undefined;
  return { 62: "x64", 183: "arm64" }[header.readUInt16LE(18)];
}

/** Refuses a bundle that cannot start on this machine. */
export function checkRunsHere({ root, os, launcher }: Bundle): void {
  const refuse = (what: string, here: string): never => {
    throw new SetupError(
      `${root} is built for ${what}, and this is ${here}. Build the app on this machine, or launch its project ` +
        `folder with runtime: "headless".`,
    );
  };
  if (os !== OS) refuse(SYSTEMS[os].name, SYSTEMS[OS as System].name);
  if (!existsSync(join(root, launcher))) throw new SetupError(`${root} has no ${launcher}. Build the app again.`);
  const arch = elfArch(join(root, launcher)) ?? ARCH;
  if (arch !== ARCH) refuse(arch, ARCH);
}
