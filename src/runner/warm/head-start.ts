/** Begins what the first test will most likely need, while Playwright loads. The test asks for it all the same. */
import { buildProject, defaultFrontEnd, isProject, readProject, resolveRuntime } from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { chosenProjects, type UserConfig, useOf } from "../../plan/user-config.ts";
import { hintWorkers } from "../../playwright/early-worker.ts";

export async function headStart({ config, folder }: UserConfig, args: string[], names: string[], hasSuite: boolean) {
  const [project] = chosenProjects(config, names);
  const options = launchOptions(useOf(config, project), folder);
  if (!project || !isProject(options.app)) return;
  const isHeadless = (await resolveRuntime(options)) === "headless";
  const { app, browser, chromiumFlags, userDataDir, build } = options;
  const isShown =
    args.some((arg) => /^--(headed|debug)/.test(arg)) || { ...config.use, ...project.use }.headless === false;
  if (isHeadless && !userDataDir && !(options.headed ?? isShown))
    hintWorkers({ app, browser, chromiumFlags, headed: false });

  // A command of the user's may write anywhere, so it runs only when a test asks. A suite's tests have their own build.
  if (hasSuite || (build ?? defaultFrontEnd(app)) || (await readProject(app, options.channel)).config.scripts) return;
  await buildProject(app, options, !isHeadless);
}
