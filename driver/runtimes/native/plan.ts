/** What differs between the systems in a launch: who draws, and how each renderer is told to open its port. */

import type { Project } from "../../build/project.ts";
import type { AppInfo } from "../../core/context.ts";
import type { ChromiumFlags, LaunchOptions } from "../../core/options.ts";
import type { Renderer } from "../../core/scene.ts";
import { forcesBridge } from "../../pages/bridge/choice.ts";
import type { Bridged } from "../../pages/bridge/index.ts";
import { isElevated, WEBVIEW2_ARGUMENTS } from "../../pages/chromium/webview2.ts";
import { webKitEnvironment } from "../../pages/webkitgtk/index.ts";
import { SetupError } from "../../utils/errors.ts";
import type { BuildJson, Bundle } from "./bundle.ts";

export type Engine = "cef" | "webkitgtk" | "webview2";

/** No traffic of Chromium's own, no slowing of windows that are hidden or covered, and pixels that repeat. */
const TEST_FLAGS: ChromiumFlags = {
  "disable-background-networking": true,
  "disable-component-update": true,
  "disable-sync": true,
  "disable-back-forward-cache": true,
  "no-first-run": true,
  "password-store": "basic",
  "disable-background-timer-throttling": true,
  "disable-backgrounding-occluded-windows": true,
  "disable-renderer-backgrounding": true,
  "force-color-profile": "srgb",
  "disable-partial-raster": true,
  "disable-lcd-text": true,
  "font-render-hinting": "none",
};

export interface Plan {
  /** The renderers that are reached through their debugging endpoint. */
  engines: Engine[];
  bridged?: Bridged;
  info: Pick<AppInfo, "renderers" | "defaultRenderer" | "picturesAs" | "bridged">;
  /** The staged app's `build.json`, and what is added to its environment, for this DevTools port. */
  settings(port: number): { build: BuildJson; env: NodeJS.ProcessEnv };
}

const SYSTEM = { linux: "webkitgtk", win: "webview2", macos: "wkwebview" } as const;

/** What draws a view, by the renderer that it asks for. On Linux the library draws every view with CEF if it has CEF. */
function drawersOf({ os, hasCef }: Bundle) {
  return { cef: hasCef ? "cef" : SYSTEM[os], native: hasCef && os === "linux" ? "cef" : SYSTEM[os] } as const;
}

/** The renderers to reach through the bridge. `hasAgent` is whether there can be one. */
function bridgedOf(bundle: Bundle, drawn: Renderer[], byDefault: Renderer, hasAgent: boolean, forced: boolean) {
  const shut = drawn.filter(
    (renderer) => forced || renderer === "wkwebview" || (renderer === "webview2" && isElevated()),
  );
  if (hasAgent) return shut;
  if (!shut.includes(byDefault)) return [];
  const why = {
    wkwebview: "WKWebView has no debugging endpoint",
    webview2: "WebView2 opens no port in an elevated process",
  };
  throw new SetupError(
    `${forced ? 'connect is "bridge"' : why[byDefault as keyof typeof why]}, and the bridge needs the agent, ` +
      `which ${bundle.root} runs without (its main process is ${bundle.mainProcess}). Use a build with CEF, or a main process in JavaScript.`,
  );
}

function refuseScale(renderer: Renderer, scale: number | undefined): void {
  if (scale === undefined) return;
  throw new SetupError(`deviceScaleFactor cannot be set for ${renderer} here: it follows the screen. Leave it out.`);
}

function scaleOfGtk(scale: number | undefined): NodeJS.ProcessEnv {
  if (scale === undefined) return {};
  if (Number.isInteger(scale)) return { GDK_SCALE: String(scale) };
  throw new SetupError(
    `WebKitGTK scales by whole numbers only, and deviceScaleFactor is ${scale}. Use 1 or 2, or a CEF build.`,
  );
}

const asArguments = (flags: ChromiumFlags) =>
  Object.entries(flags).flatMap(([name, value]) =>
    value === false ? [] : value === true ? `--${name}` : `--${name}=${value}`,
  );

export function planLaunch(
  bundle: Bundle,
  project: Project | undefined,
  options: LaunchOptions,
  hasAgent = true,
): Plan {
  const drawers = drawersOf(bundle);
  const { deviceScaleFactor: scale } = options;
  const asked = (bundle.hasCef && (project?.platform.defaultRenderer ?? bundle.build.defaultRenderer)) || "native";
  const picturesAs = drawers[asked === "cef" ? "cef" : "native"];
  const drawn = [...new Set(Object.values(drawers))];
  const shut = bridgedOf(bundle, drawn, picturesAs, hasAgent, forcesBridge(options));
  const engines = drawn.filter((renderer): renderer is Engine => renderer !== "wkwebview" && !shut.includes(renderer));
  const bridged = Object.fromEntries(Object.entries(drawers).filter(([, renderer]) => shut.includes(renderer)));
  if (picturesAs === "wkwebview" || (picturesAs === "webview2" && isElevated())) refuseScale(picturesAs, scale);
  if (options.port !== undefined && forcesBridge(options))
    throw new SetupError('"port" opens a debugging endpoint, and connect: "bridge" uses none. Leave one of them out.');
  const gtk = picturesAs === "webkitgtk" ? { ...scaleOfGtk(scale), ...webKitEnvironment(options) } : {};
  const given = { ...(scale && { "force-device-scale-factor": String(scale) }), ...options.chromiumFlags };
  const own = project ? project.platform.chromiumFlags : bundle.build.chromiumFlags;
  return {
    engines,
    ...(shut.length > 0 && { bridged }),
    info: {
      ...(shut.length > 0 && { bridged: true }),
      renderers: drawn.map((renderer) => (renderer === "cef" ? "cef" : "native")),
      defaultRenderer: picturesAs === "cef" ? "cef" : "native",
      picturesAs,
    },
    settings(port) {
      const opens = (engine: Engine) => engines.includes(engine);
      const endpoint = opens("cef") && String(port);
      const chromiumFlags = { ...TEST_FLAGS, ...own, ...given, "remote-debugging-port": endpoint };
      const envs: Record<(typeof drawn)[number], NodeJS.ProcessEnv> = {
        // In 2.x the variable wins over the flag.
        cef: { ELECTROBUN_CEF_REMOTE_DEBUGGING_PORT: endpoint || "0" },
        webkitgtk: {
          WEBKIT_INSPECTOR_HTTP_SERVER: opens("webkitgtk") ? `127.0.0.1:${port}` : undefined,
          WEBKIT_INSPECTOR_SERVER: undefined,
          // The inspector's pictures are drawn without the GPU, and those of the screen are to match them.
          ...(!opens("webkitgtk") && { WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1" }),
          ...gtk,
        },
        webview2: {
          WEBVIEW2_ADDITIONAL_BROWSER_ARGUMENTS: [
            ...WEBVIEW2_ARGUMENTS,
            ...(opens("webview2") ? ["--remote-debugging-port=0"] : []),
            ...asArguments({ ...TEST_FLAGS, ...given }),
          ].join(" "),
          WEBVIEW2_USER_DATA_FOLDER: undefined,
        },
        wkwebview: {},
      };
      // Without it, the launcher of a release on Windows throws the app's output away.
      const output = bundle.os === "win" ? { ELECTROBUN_CONSOLE: "1" } : {};
      return {
        build: { ...bundle.build, defaultRenderer: asked, ...(bundle.hasCef && { chromiumFlags }) },
        env: Object.assign(output, ...drawn.map((renderer) => envs[renderer])),
      };
    },
  };
}
