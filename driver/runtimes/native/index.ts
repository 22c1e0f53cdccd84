/** The `native` runtime: the app on Electrobun's own library, with CEF or the system webview. */
import { join } from "node:path";
import { BUN_OF_2 } from "../../build/hutch.ts";
import { type Build, buildProject } from "../../build/index.ts";
import { isProject, type Project } from "../../build/project.ts";
import { newerNote } from "../../build/sdk.ts";
import type { Carryover } from "../../core/carryover.ts";
import type { LaunchOptions } from "../../core/options.ts";
import type { Launch, Place, Runtime, Spawned } from "../../core/runtime.ts";
import { findBun } from "../../host/bun.ts";
import type { Cleanup } from "../../host/cleanup.ts";
import { displayFor } from "../../host/desktop.ts";
import { processesOf } from "../../host/kill.ts";
import { freePort, listensOn } from "../../host/ports.ts";
import { type GtkLink, linkToGtk } from "../../pages/webkitgtk/views.ts";
import { stampOf } from "../../release/artifacts.ts";
import { SetupError } from "../../utils/errors.ts";
import { briefAgent } from "../stage.ts";
import { surroundingsOf } from "../surroundings.ts";
import { type Bundle, checkRunsHere } from "./bundle.ts";
import { Connections } from "./connect.ts";
import { renameHelper } from "./helper.ts";
import { Installed } from "./installed.ts";
import { Launcher } from "./launcher.ts";
import { checkLibraries } from "./libraries.ts";
import { planLaunch } from "./plan.ts";
import { bundleFor } from "./project-bundle.ts";
import { findInstaller, noteOnBundle, openBundle } from "./release.ts";
import { addAgent, stageBundle } from "./stage.ts";

export { hasNativeBuild } from "./auto.ts";

/** A copy of the app that is ready to start. */
interface Staged {
  root: string;
  port: number;
  env: NodeJS.ProcessEnv;
  gtk?: GtkLink;
}

/** These change how source is built, and a built app would silently run without them. */
function refuseBuildOptions({ app, modules = {}, entry }: LaunchOptions): void {
  if (Object.keys(modules).length === 0 && entry !== false) return;
  throw new SetupError(
    `${app} is a built app, which runs as shipped, so nothing can be added to it or left out. Launch its project folder.`,
  );
}

const runsJavaScript = ({ mainProcess }: Bundle) => mainProcess === "bun" || mainProcess === "cottontail";

/** The Bun that the agent needs, where the bundle does not have it. */
async function otherBun({ mainProcess, build }: Bundle, source: Build | undefined): Promise<string | undefined> {
  if (!source) return mainProcess === "cottontail" ? findBun(BUN_OF_2) : undefined;
  const has = mainProcess === "bun" && (build.bunVersion ?? build.runtimeVersions?.bun);
  return has === source.project.bunVersion ? undefined : source.project.bun;
}

function howToGetAgent(bundle: Bundle): string {
  const { mainProcess } = bundle;
  return runsJavaScript(bundle)
    ? `It was launched with "agent: false". Leave that out.`
    : `The agent runs in Bun, and this app's main process is written in ${mainProcess}.`;
}

function notesOn(bundle: Bundle, project: Project | undefined, { userDataDir, agent }: LaunchOptions): string[] {
  const { root, os, generation, hasCef, mainProcess } = bundle;
  const notes = [
    !project && newerNote(bundle.build.electrobunVersion),
    !project &&
      !runsJavaScript(bundle) &&
      `This app has pages and screenshots, and no native hooks. ${howToGetAgent(bundle)}`,
    !project &&
      mainProcess === "cottontail" &&
      agent !== false &&
      `This app was built for Cottontail, and its script runs on Bun ${BUN_OF_2} so that it has native hooks. For ` +
        `pages and screenshots on Cottontail itself, set agent: false.`,
    project?.platform.bundleCEF &&
      !hasCef &&
      `The config asks for CEF, but ${root} has none, so the system webview draws.`,
    userDataDir &&
      os === "linux" &&
      generation === 1 &&
      hasCef &&
      "Electrobun 1.x with CEF on Linux loses a page's storage when the app ends, also in a persist: partition.",
  ];
  return notes.filter((note): note is string => Boolean(note));
}

export async function prepareNative(
  options: LaunchOptions,
  cleanup: Cleanup,
  carryover: Carryover,
): Promise<Runtime<Staged & Spawned>> {
  const source = isProject(options.app) ? await buildProject(options.app, options, true) : undefined;
  if (!source) refuseBuildOptions(options);
  const installer = source ? undefined : await findInstaller(options.app);
  const installed = installer && (await Installed.by(installer, options, cleanup, carryover));
  let bundle =
    installed?.bundle() ?? (await (source ? bundleFor(source.project, options.bundle) : openBundle(options.app)));
  checkRunsHere(bundle);
  const hasAgent = source !== undefined || (runsJavaScript(bundle) && options.agent !== false);
  let plan = planLaunch(bundle, source?.project, options, hasAgent);
  const [display] = await Promise.all([
    displayFor(options, cleanup),
    checkLibraries(bundle, { ...process.env, ...options.env }),
  ]);
  const electrobunVersion = () => source?.project.sdk.version ?? bundle.build.electrobunVersion ?? "unknown";
  const mistaken = source && options.bundle && (await noteOnBundle(options.bundle));

  /** An installed app needs `launch`, and is never started ahead. */
  async function stage(place: Place, launch?: Launch): Promise<Staged> {
    const bun = hasAgent ? await otherBun(bundle, source) : undefined;
    const port = await freePort(options.port);
    const { build, env } = plan.settings(port);
    if (installed && launch) Object.assign(env, await installed.stage(launch, bundle, build, bun));
    const root = installed ? bundle.root : stageBundle({ ...place, options }, bundle, source, build, bun);
    renameHelper(bundle, root);
    const gtk = hasAgent && plan.engines.includes("webkitgtk") ? await linkToGtk(place) : undefined;
    if (hasAgent) addAgent(place.folder, bundle, root, { shipped: !source, args: options.args, gtk: gtk?.settings });
    const shown = Object.entries(display.env).filter(([name]) => !(name in (options.env ?? {})));
    return { root, port, gtk, env: { ...place.env, ...Object.fromEntries(shown), ...env } };
  }

  // `windowsHide` is inherited by the app's first window.
  const run = ({ root, env }: Staged, stdin: "ignore" | "pipe") =>
    new Launcher(join(root, bundle.launcher), options.args ?? [], {
      ...{ cwd: join(root, bundle.bin), env, stdio: [stdin, "pipe", "pipe"], windowsHide: false },
    });

  // Only on a private display is a waiting app unseen, and the real desktop would take it for the running one.
  const mayWait = source && display.desktop && options.desktop !== "real" && options.port === undefined;
  const binaries = () => [bundle.launcher, bundle.wrapper].map((file) => stampOf(join(bundle.root, file)));
  return {
    ahead: mayWait
      ? {
          inputs: () => [
            ...[source.root, surroundingsOf(source.project), bundle, binaries()],
            ...[plan.settings(0), plan.engines, display.env, options.args],
          ],
          async spawn(place) {
            const staged = await stage(place);
            // The CEF of 1.x opens its port only for the first view.
            const isOwn = () => listensOn(processesOf(place.folder), staged.port);
            const stillFits = () => freePort(staged.port).then(() => true, isOwn);
            return { ...staged, child: run(staged, "pipe"), stillFits };
          },
        }
      : undefined,
    info: { runtime: "native", electrobunVersion: electrobunVersion(), hasAgent, ...plan.info },
    notes: [
      ...(source?.notes ?? []),
      ...notesOn(bundle, source?.project, options),
      ...display.notes,
      ...(mistaken ? [mistaken] : []),
    ],
    desktop: display.desktop,
    howToGetAgent: hasAgent ? undefined : howToGetAgent(bundle),
    installed,
    async start(launch, ahead) {
      if (installed) {
        await installed.settle(launch);
        // An update may have brought another Electrobun, main process or renderer.
        bundle = installed.bundle();
        plan = planLaunch(bundle, undefined, options, hasAgent);
        Object.assign(launch.context.info, plan.info, { electrobunVersion: electrobunVersion() });
      }
      const staged = ahead ?? (await stage(launch, launch));
      const connections = new Connections(launch, plan.engines, staged.port);
      await connections.listen(plan.bridged, staged.gtk);
      // CEF on Linux starts a view that has `html`, or nothing, on Wikipedia.
      const blankUrl = bundle.os === "linux" && bundle.hasCef ? "about:blank" : undefined;
      if (hasAgent) await briefAgent(launch, { runtime: "native", generation: bundle.generation, blankUrl });
      const child = ahead?.child ?? run(staged, "ignore");
      child.process.stdin?.destroy();
      connections.watch(child);
      return child;
    },
  };
}
