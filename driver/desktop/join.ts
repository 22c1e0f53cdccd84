/** Ties a launch to the display that it has got. */
import type { Context } from "../core/context.ts";
import type { LaunchOptions } from "../core/options.ts";
import type { Lifecycle } from "../hooks/lifecycle.ts";
import type { Desktop } from "../host/desktop.ts";
import { SetupError } from "../utils/errors.ts";

/** Returns `runtime` if the option `desktop` can work on it. */
export function checkDesktop<R extends string>({ desktop, headed, env = {} }: LaunchOptions, runtime: R): R {
  if (desktop !== "real") return runtime;
  const refuse = (why: string) => {
    throw new SetupError(`desktop: "real" ${why}`);
  };
  if (process.platform !== "linux") refuse("works only on Linux. Leave it out on this system.");
  if (runtime !== "native")
    refuse(
      `needs Electrobun's native library, and this run is headless. Name a build with "bundle", and use runtime: "native".`,
    );
  if (headed) refuse(`moves the pointer and takes the clipboard, so it never uses your screen. Leave "headed" out.`);
  const taken = ["DISPLAY", "DBUS_SESSION_BUS_ADDRESS"].find((name) => name in env);
  if (taken) refuse(`gives the app a display and a bus of its own. Take ${taken} out of "env".`);
  return runtime;
}

/** Before the hooks are made. */
export async function joinDesktop(
  desktop: Desktop | undefined,
  options: LaunchOptions,
  context: Context,
  lifecycle: Lifecycle,
): Promise<void> {
  if (!desktop) return;
  lifecycle.cleanup.add(desktop.onLost((cause) => lifecycle.abandon(cause)));
  if (options.desktop !== "real") return;
  if (!context.info.hasAgent)
    throw new SetupError(`desktop: "real" needs the agent in the app's main process, and this app has none.`);
  context.desktop = await (await import("./index.ts")).openRealDesktop(context, desktop, lifecycle.cleanup);
}
