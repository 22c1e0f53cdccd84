import type { BrowserContextOptions } from "playwright-core";
import type { Performed, Update } from "../protocol/shapes.ts";
import { type Checks, checkEach, eachOf, flag, milliseconds, oneOf, portNumber, table, text } from "../utils/checks.ts";
import { SetupError } from "../utils/errors.ts";
import { type FailOn, failOnCheck } from "./faults.ts";

export const CHANNELS = ["dev", "canary", "stable"] as const;
export type ReleaseChannel = (typeof CHANNELS)[number];

export type ChromiumFlags = Record<string, string | boolean>;

export interface BuildOptions {
  /**
   * The command that makes the front end. By default `vite build` if the project has a Vite config; false runs nothing.
   * It runs in the project's folder, with `node_modules/.bin`, `bun` and `bunx` on the PATH. On Windows it runs in Bun's
   * shell, unless it has a backslash, a `%VARIABLE%` or `set`.
   */
  build?: string | false;
  /** False skips the config's `preBuild`, `postBuild` and `postPackage` scripts. */
  buildHooks?: boolean;
  /**
   * The release channel that the app believes it is on. By default "dev", and for a built app its own. In a built app it
   * changes only `version.json` and `build.json`.
   */
  channel?: ReleaseChannel;
  /** Files that are bundled into the main process and run before its entry. `app.evaluate` gets them by name. */
  modules?: Record<string, string>;
  /** False leaves out the app's own entry, so that only `modules` run. */
  entry?: boolean;
}

export interface LaunchOptions extends BuildOptions {
  /**
   * A project folder, which is built from its current source; a built bundle or `.tar.zst`, which runs as shipped; or a
   * release's installer or `artifacts/` folder, which is installed in the private home.
   */
  app: string;
  /**
   * "auto", the default, is native for a built app, with `bundle`, or where the project's dev build can start. Where a
   * dev build cannot, it says why and picks headless.
   */
  runtime?: "native" | "headless" | "auto";
  /** The build whose native binaries a project folder runs on. It can be of any app with the same Electrobun. */
  bundle?: string;
  /** False runs a built app on its own main process, with pages and screenshots but no native hooks. */
  agent?: boolean;
  /** Added to the app's environment. `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  args?: string[];
  /** The app's home. Without it each launch gets an empty one, which is removed afterwards. */
  userDataDir?: string;
  /** "bridge" reaches pages through the agent, with no debugging endpoint. "auto" does so where there is none. */
  connect?: "auto" | "bridge";
  /** Shows the app on the user's screen. */
  headed?: boolean;
  /** "real" goes through the library's own dialogs, clipboard and input, on `native` in Linux. */
  desktop?: "simulated" | "real";
  /** Milliseconds for the app to start, after it is built. 30 000 by default; 0 waits for ever. */
  timeout?: number;
  /** The kinds of fault that fail a test. The others are notes. */
  failOn?: FailOn;
  /** The URLs of local servers that the app's windows show on purpose. The fixtures add Playwright's `webServer`. */
  servers?: string[];
  /** Playwright's options for the app's pages, such as `colorScheme`. In a test they are laid over the config's `use`. */
  contextOptions?: BrowserContextOptions;
  deviceScaleFactor?: number;
  /**
   * Holds each GPU surface at this frame. Until then each frame takes 1/60 s on the main process's clock, and
   * `Math.random` is seeded.
   */
  holdAtFrame?: number;
  /** Shell calls to carry out as well as record. `moveToTrash` uses `.Trash` in the app's home; the rest need native. */
  perform?: Performed[];
  /** An update that is served from the start, for an app that checks as it starts. */
  update?: Update;
  /** Added to the flags of CEF, or of the headless runtime's browser. */
  chromiumFlags?: ChromiumFlags;
  /** The headless runtime's Chromium. By default the pinned one on Linux x64, or else an installed Chrome or Edge. */
  browser?: string;
  /** The DevTools port of a native CEF app. A free one by default. */
  port?: number;
}

export const UPDATE_FORMS =
  '{ version: string } or { release: string, patch?: boolean }, with fail?: "check" | "download" | "cut-off" | "corrupt"';

export function isUpdate(value: unknown): value is Update {
  const { version, release, patch, fail, ...rest } = (value ?? {}) as Update;
  if (Object.keys(rest).length > 0 || ![undefined, "check", "download", "cut-off", "corrupt"].includes(fail))
    return false;
  if (release === undefined) return text[1](version) && patch === undefined;
  return text[1](release) && version === undefined && [undefined, false, !fail].includes(patch);
}

const CHECKS: Checks<LaunchOptions & { beforeStart: unknown }> = {
  app: text,
  runtime: oneOf("native", "headless", "auto"),
  bundle: text,
  build: ["a command or false", (value) => value === false || text[1](value)],
  buildHooks: flag,
  channel: oneOf(...CHANNELS),
  agent: flag,
  modules: table,
  entry: flag,
  env: table,
  args: eachOf(["a string", (value) => typeof value === "string"]),
  userDataDir: text,
  connect: oneOf("auto", "bridge"),
  headed: flag,
  desktop: oneOf("simulated", "real"),
  timeout: milliseconds,
  failOn: failOnCheck,
  servers: eachOf(["a URL", (value) => URL.canParse(value as string) && /^https?:/.test(value as string)]),
  beforeStart: ["a function", (value) => typeof value === "function"],
  contextOptions: table,
  deviceScaleFactor: ["a number above 0", (value) => typeof value === "number" && value > 0],
  holdAtFrame: ["a whole number above 0", (value) => Number.isInteger(value) && (value as number) > 0],
  perform: eachOf(oneOf("openExternal", "openPath", "showItemInFolder", "moveToTrash", "moveToTrashInHome")),
  update: [UPDATE_FORMS, isUpdate],
  chromiumFlags: table,
  browser: text,
  port: portNumber,
};

export function checkOptions(options: LaunchOptions): void {
  if (options?.app === undefined) throw new SetupError('launch needs "app": a project folder or a built bundle.');
  checkEach("launch", options, CHECKS);
}
