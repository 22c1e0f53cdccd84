/** The app's real main process, with Chromium in place of the native library. */
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { coreLibraryOf } from "../../build/hutch.ts";
import { buildProject } from "../../build/index.ts";
import { CONFIG_FILE, isProject } from "../../build/project.ts";
import type { Carryover } from "../../core/carryover.ts";
import type { LaunchOptions } from "../../core/options.ts";
import type { Launch, Place, Runtime, Spawned } from "../../core/runtime.ts";
import { dawnVariable } from "../../gpu/dawn.ts";
import type { Cleanup } from "../../host/cleanup.ts";
import { Child } from "../../host/process.ts";
import { forcesBridge } from "../../pages/bridge/choice.ts";
import { core } from "../../playwright/contract.ts";
import { SetupError } from "../../utils/errors.ts";
import { briefAgent, stageAgent, stageAlone } from "../stage.ts";
import { surroundingsOf } from "../surroundings.ts";
import { Partitions } from "./partitions.ts";
import { HeadlessWebview } from "./webviews.ts";
import { DISPLAYS, HeadlessWindows } from "./windows.ts";

interface Started extends Spawned {
  resources: string;
}

function emulate(launch: Launch, partitions: Partitions, views: string): void {
  const { context } = launch;
  const { channel, scene, life } = context;
  const webviews = new Map<number, HeadlessWebview>();
  partitions.serve(launch);
  partitions.onLost = launch.abandon;
  new HeadlessWindows(context, (id, frame) => {
    for (const webview of scene.windows.get(id)?.webviews ?? []) {
      if (!webview.autoResize) continue;
      webview.frame = { ...frame, x: 0, y: 0 };
      webviews.get(webview.id)?.resize(frame);
    }
  });
  channel.on({
    webviewCreated: (spec) => {
      const webview = new HeadlessWebview(launch, spec, partitions, views);
      webviews.set(spec.id, webview);
      Object.assign(scene.webviews.get(spec.id) ?? {}, { settled: () => webview.settled() });
    },
    webviewCommand: (id, command) => webviews.get(id)?.run(command),
  });
  channel.answer({ canNavigate: (id, step) => webviews.get(id)?.canNavigate(step) ?? false });
  scene.onGone.push(({ id }) => {
    webviews.get(id)?.close(life.endReason ?? "The app closed this page's window or webview.");
    webviews.delete(id);
  });
}

export async function prepareHeadless(
  options: LaunchOptions,
  cleanup: Cleanup,
  carryover: Carryover,
): Promise<Runtime<Started>> {
  if (!isProject(options.app)) {
    throw new SetupError(
      `${resolve(options.app)} is not an Electrobun project: it has no ${CONFIG_FILE}. The headless runtime builds an ` +
        `app from its source; a built bundle needs runtime: "native".`,
    );
  }
  if (forcesBridge(options)) core.needs("bridge");
  const partitions = new Partitions(
    { ...options, userDataDir: options.userDataDir && resolve(options.userDataDir) },
    cleanup,
    carryover,
  );
  const build = await buildProject(options.app, options);
  const { sdk, platform } = build.project;
  const { defaultRenderer = "native" } = platform;
  const spawn = (place: Place): Started => {
    const { bun, bin, resources } = stageAlone(place, build);
    const launcher = fileURLToPath(new URL("./launcher.js", import.meta.url));
    stageAgent(place.folder, resources, { launcher, shipped: false, args: options.args });
    const child = new Child(bun, ["--no-install", join(resources, "main.js")], {
      cwd: bin,
      stdio: "pipe",
      env: { ...place.env, ...dawnVariable(build.project, place.env) },
    });
    place.cleanup.add(() => child.kill());
    return { child, resources };
  };
  return {
    notes: build.notes,
    info: {
      runtime: "headless",
      electrobunVersion: sdk.version,
      renderers: ["cef", "native"],
      defaultRenderer,
      picturesAs: "chromium",
      hasAgent: true,
      ...(forcesBridge(options) && { bridged: true }),
    },
    ahead: {
      inputs: () => [
        build.root,
        options.args,
        dawnVariable(build.project, { ...process.env, ...options.env }),
        surroundingsOf(build.project),
      ],
      spawn,
    },
    async start(launch, { child, resources } = spawn(launch)) {
      emulate(launch, partitions, join(resources, "app", "views"));
      await briefAgent(launch, {
        runtime: "headless",
        generation: sdk.generation,
        displays: DISPLAYS,
        coreLibrary: coreLibraryOf(sdk),
      });
      child.process.stdin?.destroy();
      // If the browser cannot start, the app would only wait for its pages.
      partitions.ready().catch((error) => launch.abandon(error.message));
      return child;
    },
  };
}
