import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { App } from "./app.ts";
import { isProject } from "./build/project.ts";
import { Context } from "./core/context.ts";
import { checkOptions, type LaunchOptions } from "./core/options.ts";
import { Lifecycle } from "./hooks/lifecycle.ts";
import { Cleanup } from "./host/cleanup.ts";
import { temporaryFolder } from "./host/files.ts";
import { privateHome } from "./host/home.ts";
import { prepareHeadless } from "./runtimes/headless/index.ts";
import { hasNativeBuild, prepareNative } from "./runtimes/native/index.ts";
import { messageOf, SetupError } from "./utils/errors.ts";
import { step } from "./utils/steps.ts";

const START_TIMEOUT = 30_000;

/** Which runtime these options mean. */
export async function resolveRuntime(options: LaunchOptions): Promise<"native" | "headless"> {
  checkOptions(options);
  const { app, runtime = "auto", bundle } = options;
  if (!existsSync(app)) throw new SetupError(`There is no app at ${resolve(app)}.`);
  if (runtime !== "auto") return runtime;
  return bundle || !isProject(app) || (await hasNativeBuild(app)) ? "native" : "headless";
}

function environment(home: string, folder: string, extra: LaunchOptions["env"]): NodeJS.ProcessEnv {
  // A test runner sets these for its own children.
  const { ELECTROBUN_DRIVER_RUN, NODE_OPTIONS, FORCE_COLOR, ...inherited } = process.env;
  return { ...inherited, ...privateHome(home, join(folder, "tmp")), ...extra };
}

export function launch(options: LaunchOptions): Promise<App> {
  return step("Launch the app", async () => {
    const cleanup = new Cleanup();
    try {
      const prepare = (await resolveRuntime(options)) === "native" ? prepareNative : prepareHeadless;
      const runtime = await prepare(options, cleanup);
      const folder = temporaryFolder(cleanup);
      const home = resolve(options.userDataDir ?? join(folder, "home"));
      const context = new Context({ ...runtime.info, userDataDir: home }, runtime.howToGetAgent);
      context.journal.failOn = options.failOn ?? [];
      for (const note of runtime.notes) context.journal.notes.add(note);
      const lifecycle = new Lifecycle(context, cleanup);
      const app = new App(context, lifecycle);
      const env = environment(home, folder, options.env);
      const child = await runtime.start({
        context,
        options,
        cleanup,
        folder,
        home,
        env,
        abandon: (cause) => lifecycle.abandon(cause),
      });
      await lifecycle.watch(child, options.timeout ?? START_TIMEOUT).catch(async (error) => {
        await child.kill();
        const message = messageOf(error);
        throw new SetupError(message.includes("last output:") ? message : message + child.tail("The app's"));
      });
      return app;
    } catch (error) {
      await cleanup.run();
      throw error;
    }
  });
}
