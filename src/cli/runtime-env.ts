import { resolve } from "node:path";
import { SetupError } from "../../driver/internal.ts";

/** `--runtime`, `--bundle` and `--desktop`, as they reach Playwright's workers. */
export function runtimeEnv({
  runtime,
  bundle,
  desktop,
}: {
  runtime?: string;
  bundle?: string;
  desktop?: string;
}): Record<string, string> {
  if (runtime !== undefined && !["native", "headless", "auto"].includes(runtime)) {
    throw new SetupError(`--runtime is native, headless or auto, not "${runtime}".`);
  }
  if (desktop !== undefined && !["simulated", "real"].includes(desktop))
    throw new SetupError(`--desktop is simulated or real, not "${desktop}".`);
  return {
    ...(desktop && { ELECTROBUN_DESKTOP: desktop }),
    ...(runtime && { ELECTROBUN_RUNTIME: runtime }),
    ...(bundle && { ELECTROBUN_BUNDLE: resolve(bundle) }),
  };
}
