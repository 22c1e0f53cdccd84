/** The flags of every command that starts an app. They reach Playwright's workers as environment variables. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isProject, SetupError } from "../../driver/internal.ts";

const TEXT = { type: "string" } as const;
export const LAUNCH_FLAGS = { app: TEXT, runtime: TEXT, bundle: TEXT, desktop: TEXT, connect: TEXT };

export const LAUNCH_USAGE = `How the app runs:
  --app PATH   in place of the config's: a project, a built app, a .tar.zst, an installer or an artifacts/ folder
  --runtime R  native, headless or auto
  --bundle B   the build whose native binaries the app runs on
  --desktop D  simulated, or real: the library's own dialogs, clipboard and input, on native in Linux
  --connect C  auto, or bridge: reach pages through the agent, as on macOS's system webview`;

const CHOICES: Record<string, string[]> = {
  runtime: ["native", "headless", "auto"],
  desktop: ["simulated", "real"],
  connect: ["auto", "bridge"],
};

export function runtimeEnv(flags: { [name in keyof typeof LAUNCH_FLAGS]?: string }): Record<string, string> {
  const env: Record<string, string> = {};
  for (const name of Object.keys(LAUNCH_FLAGS) as (keyof typeof flags)[]) {
    const [value, choices] = [flags[name], CHOICES[name]];
    if (value === undefined) continue;
    if (!value) throw new SetupError(`--${name} needs a value.`);
    if (choices && !choices.includes(value))
      throw new SetupError(`--${name} is ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}, not "${value}".`);
    env[`ELECTROBUN_${name.toUpperCase()}`] = choices ? value : resolve(value);
  }
  const { app, bundle } = flags;
  if (app === undefined || isProject(app)) return env;
  if (!existsSync(app)) throw new SetupError(`There is no app at ${resolve(app)}.`);
  if (bundle) throw new SetupError(`--bundle gives a project its binaries, and ${app} is a built app. Leave it out.`);
  return { ELECTROBUN_RUNTIME: "native", ...env };
}
