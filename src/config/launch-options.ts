import { resolve } from "node:path";
import type { LaunchOptions } from "../../driver/index.ts";

/** What a config has as `use.electrobun`. */
export interface ElectrobunOptions extends Partial<LaunchOptions> {
  /** The file that exports `allTests`. By default `src/tests/index.ts` in the app, if it exists. */
  suite?: string | false;
  /** More `platformCaveats`, by a test's id, name or category, for a suite that cannot be edited. */
  caveats?: Record<string, string | string[]>;
}

/** Paths in a config start at its folder. The command's flags, which arrive in the environment, come first. */
export function launchOptions(
  { suite: _, caveats: __, ...use }: ElectrobunOptions = {},
  folder: string,
): LaunchOptions {
  const { ELECTROBUN_RUNTIME, ELECTROBUN_BUNDLE, ELECTROBUN_DESKTOP, ELECTROBUN_CONNECT } = process.env;
  const path = <T>(value: T) => (typeof value === "string" ? (resolve(folder, value) as T) : value);
  return {
    ...use,
    app: path(use.app ?? (process.env.ELECTROBUN_APP || ".")),
    runtime: (ELECTROBUN_RUNTIME as LaunchOptions["runtime"]) || use.runtime,
    bundle: ELECTROBUN_BUNDLE ? resolve(ELECTROBUN_BUNDLE) : path(use.bundle),
    desktop: (ELECTROBUN_DESKTOP as LaunchOptions["desktop"]) || use.desktop,
    connect: (ELECTROBUN_CONNECT as LaunchOptions["connect"]) || use.connect,
    userDataDir: path(use.userDataDir),
    update: use.update?.release ? { ...use.update, release: path(use.update.release) } : use.update,
    modules: use.modules && Object.fromEntries(Object.entries(use.modules).map(([name, file]) => [name, path(file)])),
  };
}
