/** Runs Playwright's command line in this process, on a config that stands in for the user's. */
import type { FullConfig } from "@playwright/test";
import { SetupError } from "../../driver/internal.ts";
import { COMMON, type ConfigLocation, common } from "./config.ts";
import { requireInternal, runner } from "./contract.ts";

interface Command {
  commands: Command[];
  args: string[];
  name(): string;
  opts(): Record<string, unknown>;
  hook(event: "preAction", listener: () => void): void;
  exitOverride(exit: (error: { exitCode: number }) => void): void;
  parse(argv: string[]): void;
}

export interface Handover {
  location: ConfigLocation;
  /** Files of reporters, which follow the user's. */
  reporters: string[];
  /** Hears how Playwright has read its arguments, before it loads the config. */
  onParsed(filters: string[], options: Record<string, unknown>): void;
}

/**
 * Hands this process to `playwright test`. Its command line takes the config's folder to be that of its file, while
 * its runner and workers take the two apart. So a config of this package can stand in the user's folder, and every
 * relative path in the user's config keeps its meaning, with nothing written there.
 */
export function runPlaywrightHere(args: string[], { location, reporters, onParsed }: Handover): void {
  const original = common();
  runner.needs("runner");
  const refusal = () => new SetupError(runner.loss("runner"));
  let taken = false;
  const configLoader = {
    ...original.configLoader,
    resolveConfigLocation() {
      taken = true;
      return location;
    },
    async loadConfigFromFile(_: unknown, overrides: { additionalReporters?: string[][] }, ...rest: unknown[]) {
      taken = true;
      const additionalReporters = [...(overrides.additionalReporters ?? []), ...reporters.map((file) => [file])];
      const loaded = await original.configLoader.loadConfig(location, { ...overrides, additionalReporters }, ...rest);
      const { config } = loaded as { config?: FullConfig };
      const hasReporters = reporters.every((file) => config?.reporter.some(([name]) => name === file));
      if (config?.configFile !== location.resolvedConfigFile || !hasReporters) throw refusal();
      return loaded;
    },
  };
  const module = requireInternal.cache[requireInternal.resolve(COMMON)];
  if (!module) throw refusal();
  module.exports = { ...original, configLoader };
  const { program }: { program?: Command } = requireInternal("playwright/lib/program");
  const test = program?.commands?.find((command) => command.name() === "test");
  if (!program || !test) throw refusal();

  test.exitOverride(({ exitCode }) => process.exit(exitCode && 2));
  test.hook("preAction", () => {
    onParsed(test.args, test.opts());
    // A Playwright that has gone around the loader above ran the user's specs alone, and they may well have passed.
    process.on("exit", (code) => {
      if (taken || code !== 0) return;
      console.error(refusal().message);
      process.exitCode = 2;
    });
  });
  process.argv.splice(2, Number.POSITIVE_INFINITY, "test", ...args);
  program.parse(process.argv);
}
