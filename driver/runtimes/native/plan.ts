/** What differs between the systems in a launch: who draws, and how each renderer is told to open its port. */

import type { ChromiumFlags, Project } from "../../build/project.ts";
import type { AppInfo } from "../../core/context.ts";
import type { LaunchOptions } from "../../core/options.ts";
import { WEBVIEW2_ARGUMENTS } from "../../renderers/webview2.ts";
import { SetupError } from "../../utils/errors.ts";
import type { BuildJson, Bundle } from "./bundle.ts";

export type Engine = "cef" | "webkitgtk" | "webview2";

export const NO_WKWEBVIEW =
  `WKWebView has no remote endpoint for the driver. Launch the project folder with runtime: "headless", or build ` +
  `with CEF: build.mac = { bundleCEF: true, defaultRenderer: "cef" }.`;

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
  engines: Engine[];
  info: Pick<AppInfo, "renderers" | "defaultRenderer" | "picturesAs">;
  /** The staged app's `build.json`, and what is added to its environment, for this DevTools port. */
  settings(port: number): { build: BuildJson; env: NodeJS.ProcessEnv };
}

function enginesOf({ os, hasCef, root }: Bundle): Engine[] {
  // On Linux the library draws every view with CEF if it has CEF, whatever the view asks for.
  if (os === "linux") return [hasCef ? "cef" : "webkitgtk"];
  if (os === "win") return hasCef ? ["cef", "webview2"] : ["webview2"];
  if (hasCef) return ["cef"];
  throw new SetupError(`${root} draws with WKWebView. ${NO_WKWEBVIEW}`);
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

export function planLaunch(bundle: Bundle, project: Project | undefined, options: LaunchOptions): Plan {
  const engines = enginesOf(bundle);
  const { deviceScaleFactor: scale } = options;
  const asked = (bundle.hasCef && (project?.platform.defaultRenderer ?? bundle.build.defaultRenderer)) || "native";
  const picturesAs = (bundle.os === "win" && asked === "native" ? "webview2" : engines[0]) as Engine;
  const gtk = picturesAs === "webkitgtk" ? scaleOfGtk(scale) : {};
  const given = { ...(scale && { "force-device-scale-factor": String(scale) }), ...options.chromiumFlags };
  const own = project ? project.platform.chromiumFlags : bundle.build.chromiumFlags;
  return {
    engines,
    info: {
      renderers: engines.map((engine) => (engine === "cef" ? "cef" : "native")),
      defaultRenderer: picturesAs === "cef" ? "cef" : "native",
      picturesAs,
    },
    settings(port) {
      const chromiumFlags = { ...TEST_FLAGS, ...own, ...given, "remote-debugging-port": String(port) };
      const envs: Record<Engine, NodeJS.ProcessEnv> = {
        // In 2.x the variable wins over the flag.
        cef: { ELECTROBUN_CEF_REMOTE_DEBUGGING_PORT: String(port) },
        webkitgtk: { WEBKIT_INSPECTOR_HTTP_SERVER: `127.0.0.1:${port}`, WEBKIT_INSPECTOR_SERVER: undefined, ...gtk },
        webview2: {
          WEBVIEW2_ADDITIONAL_BROWSER_ARGUMENTS: [
            ...WEBVIEW2_ARGUMENTS,
            ...asArguments({ ...TEST_FLAGS, ...given }),
          ].join(" "),
          WEBVIEW2_USER_DATA_FOLDER: undefined,
        },
      };
      // Without it, the launcher of a release on Windows throws the app's output away.
      const output = bundle.os === "win" ? { ELECTROBUN_CONSOLE: "1" } : {};
      return {
        build: { ...bundle.build, defaultRenderer: asked, ...(bundle.hasCef && { chromiumFlags }) },
        env: Object.assign(output, ...engines.map((engine) => envs[engine])),
      };
    },
  };
}
