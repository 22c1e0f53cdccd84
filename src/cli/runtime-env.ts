/** The flags of every command that starts an app. They reach Playwright's workers as environment variables. */
import { resolve } from "node:path";
import { SetupError } from "../../driver/internal.ts";

const TEXT = { type: "string" } as const;
export const LAUNCH_FLAGS = { runtime: TEXT, bundle: TEXT, desktop: TEXT, connect: TEXT };

export const LAUNCH_USAGE = `How the app runs:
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
  return env;
}
