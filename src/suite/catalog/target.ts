/** Which suite a config means, and how an app is launched with it. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { App, LaunchOptions } from "../../../driver/index.ts";
import { CONFIG_FILE, isProject, SetupError, withoutSteps } from "../../../driver/internal.ts";
import { type ElectrobunOptions, launchOptions } from "../../config/launch-options.ts";
import type * as Host from "../app/host.ts";

export interface Target {
  /** The file that exports `allTests`. */
  suite: string;
  /** Launches the app with the suite in its main process. */
  launch: LaunchOptions;
  caveats: ElectrobunOptions["caveats"];
}

const DEFAULT_SUITE = "src/tests/index.ts";
const EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];
const HOST = fileURLToPath(new URL("../app/host.js", import.meta.url));

export function findTarget({ suite: named, ...use }: ElectrobunOptions = {}, folder: string): Target | undefined {
  if (named === false) return undefined;
  const options = launchOptions(use, folder);
  const files = named
    ? [resolve(folder, named)]
    : EXTENSIONS.map((extension) => join(options.app, DEFAULT_SUITE.replace(/ts$/, extension)));
  const suite = files.find(existsSync);
  if (!suite) {
    if (named) throw new SetupError(`The config names the suite ${files[0]}, which does not exist.`);
    return undefined;
  }
  if (!isProject(options.app)) {
    throw new SetupError(
      `A suite is built into the app, so "app" has to be a project folder, and ${options.app} has no ${CONFIG_FILE}. ` +
        `Name the project as "app" and its build as "bundle".`,
    );
  }
  const modules = { ...options.modules, suiteHost: HOST, suite };
  return { suite, caveats: use.caveats, launch: { ...options, modules, entry: options.entry ?? false } };
}

export function requireTarget(use: ElectrobunOptions | undefined, folder: string): Target {
  const target = findTarget(use, folder);
  if (target) return target;
  throw new SetupError(
    `There is no suite in ${launchOptions(use, folder).app}. Export allTests from ${DEFAULT_SUITE}, or name another ` +
      `file in the config: use: { electrobun: { suite } }.`,
  );
}

type Modules = { suiteHost: typeof Host; suite: Host.SuiteModule };

/** Runs `call` in the main process of an app that a target launched. It may wait for as long as it likes. */
export function inHost<Arg, Result>(
  app: App,
  call: (sdk: never, arg: Arg, modules: Modules) => Result | Promise<Result>,
  arg: Arg,
): Promise<Result> {
  return withoutSteps(() => app.evaluate(call as never, arg, { timeout: 0 }) as Promise<Result>);
}
