import { SetupError } from "../../errors.ts";
import type { Cleanup } from "../../host/cleanup.ts";
import type { LaunchOptions } from "../../options.ts";
import type { Runtime } from "../runtime.ts";

/** Whether a project folder has a build of its own that can run here. */
export async function hasNativeBuild(_project: string): Promise<boolean> {
  return false;
}

export async function prepareNative({ app }: LaunchOptions, _cleanup: Cleanup): Promise<Runtime> {
  throw new SetupError(`${app} is not an Electrobun project, and the native runtime is not written yet.`);
}
