import { closest } from "fastest-levenshtein";
import type { BuildOptions } from "./build/index.ts";
import { SetupError } from "./errors.ts";
import { isUpdate } from "./hooks/updater.ts";
import type { ChromiumFlags } from "./project.ts";
import type { ShellKind, Update } from "./protocol/shapes.ts";

export interface LaunchOptions extends BuildOptions {
  /** A project folder, which is built from its current source, or a built bundle, which runs as shipped. */
  app: string;
  /** "auto", the default, is native when a build is at hand. */
  runtime?: "native" | "headless" | "auto";
  /** The build whose native binaries a project folder runs on. */
  bundle?: string;
  /** Added to the app's environment. `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  args?: string[];
  /** The app's home. Without it each launch gets an empty one, which is removed afterwards. */
  userDataDir?: string;
  /** Shows the app on the user's screen. */
  headed?: boolean;
  /** Milliseconds for the app to start, after it is built. 30 000 by default; 0 waits for ever. */
  timeout?: number;
  deviceScaleFactor?: number;
  /** Shell calls that are carried out as well as recorded. */
  perform?: ShellKind[];
  /** An update that is served from the start, for an app that checks as it starts. */
  update?: Update;
  /** Added to the flags of CEF, or of the headless runtime's browser. */
  chromiumFlags?: ChromiumFlags;
  /** The Chromium of the headless runtime. */
  browser?: string;
  /** The DevTools port of a native CEF app. A free one by default. */
  port?: number;
}

type Check = [wanted: string, holds: (value: unknown) => boolean];

const text: Check = ["a string", (value) => typeof value === "string" && value !== ""];
const flag: Check = ["true or false", (value) => typeof value === "boolean"];
const table: Check = ["an object", (value) => typeof value === "object" && value !== null && !Array.isArray(value)];
const oneOf = (...names: string[]): Check => [`one of ${names.join(", ")}`, (value) => names.includes(value as string)];
const listOf = ([wanted, holds]: Check): Check => [
  `a list, each ${wanted}`,
  (value) => Array.isArray(value) && value.every(holds),
];

const CHECKS: Record<keyof LaunchOptions, Check> = {
  app: text,
  runtime: oneOf("native", "headless", "auto"),
  bundle: text,
  build: ["a command or false", (value) => value === false || text[1](value)],
  modules: table,
  entry: flag,
  env: table,
  args: listOf(["a string", (value) => typeof value === "string"]),
  userDataDir: text,
  headed: flag,
  timeout: ["a number of milliseconds", (value) => typeof value === "number" && value >= 0],
  deviceScaleFactor: ["a number above 0", (value) => typeof value === "number" && value > 0],
  perform: listOf(oneOf("openExternal", "openPath", "showItemInFolder", "moveToTrash")),
  update: ['{ version: string, fail?: "check" | "download" }', isUpdate],
  chromiumFlags: table,
  browser: text,
  port: ["a port number", (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) < 65536],
};

/** Configs are often plain JavaScript, and a misspelt option would silently test something else. */
export function checkOptions(options: LaunchOptions): void {
  if (options?.app === undefined) throw new SetupError('launch needs "app": a project folder or a built bundle.');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(CHECKS, name)) {
      throw new SetupError(`launch has no option "${name}". Did you mean "${closest(name, Object.keys(CHECKS))}"?`);
    }
    const [wanted, holds] = CHECKS[name as keyof LaunchOptions];
    if (!holds(value)) throw new SetupError(`The option "${name}" must be ${wanted}, not ${JSON.stringify(value)}.`);
  }
}
