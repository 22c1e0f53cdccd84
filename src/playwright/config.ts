/** Playwright's own config loader, which it exports without documenting. */
import { changedPlaywright, requireInternal } from "./internals.ts";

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
  const found: Partial<Common> = requireInternal(COMMON);
  const { configLoader, transform } = found;
  const parts = [
    configLoader?.loadConfig,
    configLoader?.resolveConfigLocation,
    transform?.requireOrImport,
    transform?.setTransformConfig,
  ];
  if (parts.every((part) => typeof part === "function")) return found as Common;
  throw changedPlaywright("load a config");
}

/** `path` is what `--config` takes. */
export function locateConfig(path?: string): ConfigLocation {
  return common().configLoader.resolveConfigLocation(path);
}

/** What a config file exports. A process evaluates it once. `external` are globs of files that are not to be compiled. */
export async function exportOfConfig(file: string, external?: string[]): Promise<unknown> {
  const { transform } = common();
  if (external) await transform.setTransformConfig({ external });
  const module = await transform.requireOrImport(file);
  return typeof module === "object" && module && "default" in module ? module.default : module;
}
