import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { App } from "./app.ts";
import { isProject } from "./build/project.ts";
import { Carryover } from "./core/carryover.ts";
import { Context } from "./core/context.ts";
import { Enlisted } from "./core/launches.ts";
import { checkOptions, type LaunchOptions as RuntimeOptions } from "./core/options.ts";
import type { Launch, Runtime, Spawned } from "./core/runtime.ts";
import { checkDesktop, joinDesktop } from "./desktop/join.ts";
import { watchFaults } from "./faults/index.ts";
import { shimsIn } from "./hooks/commands.ts";
import { Lifecycle } from "./hooks/lifecycle.ts";
import { Relaunch } from "./hooks/relaunch.ts";
import { Cleanup } from "./host/cleanup.ts";
import { temporaryFolder } from "./host/files.ts";
import { privateHome } from "./host/home.ts";
import { killProcessesOf } from "./host/kill.ts";
import { isWarm } from "./host/shared.ts";
import { contextsOf } from "./pages/context/index.ts";
import { withContextOptions } from "./pages/context/options.ts";
import { UpdateHost } from "./release/update-host.ts";
import { prepareHeadless } from "./runtimes/headless/index.ts";
import { hasNativeBuild, prepareNative } from "./runtimes/native/index.ts";
import { startSpare, takeSpare } from "./runtimes/spare.ts";
import { messageOf, SetupError } from "./utils/errors.ts";
import { asUser, step } from "./utils/steps.ts";

export interface LaunchOptions extends RuntimeOptions {
  /** Runs, and is awaited, before the app's first line: the place for routes, init scripts and listeners. */
  beforeStart?(app: App): unknown;
}

const START_TIMEOUT = 30_000;

/** Which runtime these options mean. */
export async function resolveRuntime(options: LaunchOptions): Promise<"native" | "headless"> {
  checkOptions(options);
  const { app, runtime = "auto", bundle } = options;
  if (!existsSync(app)) throw new SetupError(`There is no app at ${resolve(app)}.`);
  if (options.agent === false && isProject(app))
    throw new SetupError(`"agent: false" is for a built app, and ${resolve(app)} is a project folder.`);
  if (runtime !== "auto") return checkDesktop(options, runtime);
  const hasBuild = bundle || !isProject(app) || (await hasNativeBuild(app, options));
  return checkDesktop(options, hasBuild ? "native" : "headless");
}

/** With a PATH on which a shell finds the programs that a script routes first. */
function environment(folder: string, home: string, given: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  // A test runner sets these for its own children.
  const { ELECTROBUN_DRIVER_RUN, NODE_OPTIONS, FORCE_COLOR, ...inherited } = process.env;
  const env = { ...inherited, ...privateHome(home, join(folder, "tmp")), ...given };
  // Windows spells it "Path".
  const name = Object.keys(env).findLast((each) => each.toUpperCase() === "PATH") ?? "PATH";
  mkdirSync(shimsIn(folder), { recursive: true });
  return { ...env, [name]: [shimsIn(folder), env[name]].filter(Boolean).join(delimiter) };
}

/** Starts the app's first process, and each that it has started in its own place. */
function starter(runtime: Runtime, first: Omit<Launch, "abandon" | "env">, lifecycle: Lifecycle, enlisted: Enlisted) {
  const { context, options } = first;
  const { channel, forAgent } = context;
  const forget = channel.checkpoint();
  let running: Cleanup | undefined;
  let count = 0;

  return async (changed: Record<string, string>, whileHeld?: () => Promise<unknown>, ahead?: Spawned) => {
    await running?.run();
    forget();
    const cleanup = new Cleanup();
    running = cleanup;
    first.cleanup.add(() => cleanup.run());
    const folder = count++ === 0 ? first.folder : join(first.folder, String(count));
    mkdirSync(folder, { recursive: true });
    context.life.quitting = false;
    forAgent.held = whileHeld !== undefined;
    const abandon = (cause: string) => lifecycle.abandon(cause);
    const env = environment(first.folder, first.home, { ...options.env, ...changed });
    const child = await runtime.start({ ...first, cleanup, folder, env, abandon }, ahead);
    lifecycle.adopt(child, cleanup, ahead !== undefined);
    const timeout = options.timeout ?? START_TIMEOUT;
    if (whileHeld) {
      await context.life.within("beforeStart did not return.", whileHeld(), { timeout });
      forAgent.held = false;
      channel.send("start");
    }
    await lifecycle.started(timeout, cleanup).catch(async (error) => {
      // A second copy hands its work to the first, and quits.
      if (lifecycle.quitCleanly && enlisted.hasOtherCopy) return;
      // After a restart the cause has to end the app, and not the kill.
      if (!context.life.restarting) await child.kill();
      const message = messageOf(error);
      throw new SetupError(message.includes("last output:") ? message : message + child.tail("The app's"));
    });
  };
}

export function launch(given: LaunchOptions): Promise<App> {
  return launchOn(new Carryover(), given);
}

function launchOn(carryover: Carryover, given: LaunchOptions): Promise<App> {
  return step("Launch the app", async () => {
    const cleanup = new Cleanup();
    cleanup.add(() => carryover.wanted || carryover.cleanup.run());
    const enlisted = new Enlisted(given, cleanup);
    try {
      const prepare = (await resolveRuntime(given)) === "native" ? prepareNative : prepareHeadless;
      const options = await withContextOptions(given);
      // It would be written over what the pages have stored since.
      if (carryover.home) delete options.contextOptions?.storageState;
      await enlisted.untilHomeIsFree();
      const runtime: Runtime = await prepare(options, cleanup, carryover);
      const ahead = isWarm() && !carryover.home && !options.userDataDir ? runtime.ahead : undefined;
      const key = () => JSON.stringify([ahead?.inputs(), Object.entries({ ...process.env, ...options.env })]);
      const spare = await takeSpare(ahead && key());
      if (spare) carryover.cleanup.add(() => spare.cleanup.run());
      const folder = spare?.folder ?? temporaryFolder(carryover.home ? cleanup : carryover.cleanup);
      cleanup.add(() => killProcessesOf(folder));
      carryover.home ??= resolve(options.userDataDir ?? join(folder, "home"));
      const { home } = carryover;
      const context = new Context({ ...runtime.info, userDataDir: home }, runtime.howToGetAgent, folder);
      enlisted.life = context.life;
      for (const note of runtime.notes) context.journal.notes.add(note);
      const lifecycle = new Lifecycle(context, cleanup, watchFaults(context, options));
      await joinDesktop(runtime.desktop, options, context, lifecycle);
      const again = () => launchOn(carryover, given);
      const app = new App(context, lifecycle, new Relaunch(context, lifecycle, carryover, again, !!given.userDataDir));
      contextsOf(context).begin(options, cleanup);
      context.channel.answer({ dawnLoaded: () => options.holdAtFrame });
      const start = starter(runtime, { context, options, cleanup, folder, home }, lifecycle, enlisted);
      // The hooks send their routes again when the agent reports, which is before it answers.
      lifecycle.restart = (changed) => start(changed, () => context.channel.request("ping"));
      lifecycle.comesBack = () => runtime.installed?.comesBack() ?? false;
      await context.feature(UpdateHost).begin(runtime.installed, options.update);
      const { beforeStart } = options;
      if (beforeStart) context.needAgent("beforeStart");
      await start({}, beforeStart && (() => asUser(async () => beforeStart(app))), spare?.spawned);
      const envOf = (next: string) => environment(next, join(next, "home"), options.env);
      if (ahead) startSpare(key, (place) => ahead.spawn({ ...place, env: envOf(place.folder) }));
      return app;
    } catch (error) {
      await cleanup.run();
      throw error;
    }
  });
}
