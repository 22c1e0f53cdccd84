/** Playwright's own config loader, which it exports without documenting. */
import { pathToFileURL } from "node:url";
import { requireInternal, runner } from "./contract.ts";

export interface ConfigLocation {
  resolvedConfigFile?: string;
  configDir: string;
}

interface Common {
  transform: {
    requireOrImport(file: string): Promise<unknown>;
    setTransformConfig(config: { external: string[] }): Promise<void>;
  };
  configLoader: {
    resolveConfigLocation(fileOrFolder?: string): ConfigLocation;
    loadConfig(location: ConfigLocation, ...rest: unknown[]): Promise<unknown>;
  };
}

export const COMMON = "playwright/lib/common";

export function common(): Common {
  runner.needs("config");
  return requireInternal(COMMON);
}

/** `path` is what `--config` takes. */
export function locateConfig(path?: string): ConfigLocation {
  return common().configLoader.resolveConfigLocation(path);
}

const defaultOf = (module: unknown) =>
  typeof module === "object" && module && "default" in module ? module.default : module;

/** What a config file exports. A process evaluates it once. `external` are globs of files that are not to be compiled. */
export async function exportOfConfig(file: string, external?: string[]): Promise<unknown> {
  const { transform } = common();
  if (external) await transform.setTransformConfig({ external });
  return defaultOf(await transform.requireOrImport(file));
}

/** The same in a running test, where Node has the file already. */
export async function exportOfLoadedConfig(file: string): Promise<unknown> {
  return defaultOf(requireInternal.cache[file]?.exports ?? (await import(pathToFileURL(file).href)));
}
