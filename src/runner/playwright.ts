/** Playwright's own config loader, which it exports without documenting. Nothing else here reaches into it. */
import { createRequire } from "node:module";
import { SetupError } from "../../driver/utils/errors.ts";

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

interface Command {
  commands: Command[];
  exitOverride(exit: (error: { exitCode: number }) => void): void;
  parse(argv: string[]): void;
}

// "playwright" is a dependency of @playwright/test, and a package manager may keep it out of this package's sight.
const require = createRequire(createRequire(import.meta.url).resolve("@playwright/test"));
const COMMON = "playwright/lib/common";

export function common(): Common {
  const found: Partial<Common> = require(COMMON);
  if (found.configLoader?.loadConfig && found.transform?.requireOrImport) return found as Common;
  throw new SetupError(
    `The driver cannot load a config with Playwright ${require("playwright/package.json").version}.`,
  );
}

/**
 * Hands this process to `playwright test`. Its command line takes the config's folder to be that of its file, while
 * its runner and workers take the two apart. So a config of this package can stand in the user's folder, and every
 * relative path in the user's config keeps its meaning, with nothing written there.
 */
export function runPlaywrightHere(args: string[], location: ConfigLocation, reporters: string[]): void {
  const original = common();
  const configLoader = {
    ...original.configLoader,
    resolveConfigLocation: () => location,
    loadConfigFromFile(_: unknown, overrides: { additionalReporters?: string[][] }, ...rest: unknown[]) {
      const additionalReporters = [...(overrides.additionalReporters ?? []), ...reporters.map((file) => [file])];
      return original.configLoader.loadConfig(location, { ...overrides, additionalReporters }, ...rest);
    },
  };
  (require.cache[require.resolve(COMMON)] as NodeJS.Module).exports = { ...original, configLoader };
  const { program }: { program: Command } = require("playwright/lib/program");
  for (const command of program.commands) command.exitOverride(({ exitCode }) => process.exit(exitCode && 2));
  process.argv.splice(2, Number.POSITIVE_INFINITY, "test", ...args);
  program.parse(process.argv);
}
