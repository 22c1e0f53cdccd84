/** Playwright lets a project's `use.electrobun` replace the config's, which would lose `suite`, `build` and the rest. */
import type { TestInfo } from "@playwright/test";
import { isProject } from "../../driver/internal.ts";
import { exportOfLoadedConfig } from "../playwright/config.ts";
import type { ElectrobunOptions } from "./launch-options.ts";

type Use = { electrobun?: ElectrobunOptions };

/** Option by option. As in Playwright's own `use`, one that is undefined is not set. */
export function merged(config?: ElectrobunOptions, project?: ElectrobunOptions): ElectrobunOptions | undefined {
  if (!config && !project) return undefined;
  const use = {
    ...config,
    ...Object.fromEntries(Object.entries(project ?? {}).filter(([, value]) => value !== undefined)),
  };
  // --app takes the place of the config's app, and not of one that a test names.
  const app = process.env.ELECTROBUN_APP;
  return { ...use, ...(app && { app }), ...(testsBuiltApp() && { suite: false }) };
}

/** Whether --app names a built app. A suite is built into an app from source, so such a run has none. */
export function testsBuiltApp(): boolean {
  const app = process.env.ELECTROBUN_APP;
  return Boolean(app) && !isProject(app as string);
}

/** A running test's launch options: the config's, its project's, and the value of its `electrobun` fixture. */
export async function optionsOf({ config, project }: TestInfo, fixture: ElectrobunOptions): Promise<ElectrobunOptions> {
  const { electrobun } = project.use as Use;
  if (!electrobun || !config.configFile) return fixture;
  const { use } = (await exportOfLoadedConfig(config.configFile)) as { use?: Use };
  // Unless the test has its own, the fixture is the project's value.
  return { ...merged(use?.electrobun, electrobun), ...(fixture !== electrobun && fixture) };
}
