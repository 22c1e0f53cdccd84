import { resolve } from "node:path";
import { SetupError } from "../../driver/utils/errors.ts";

/** `--runtime` and `--bundle`, as they reach Playwright's workers. */
export function runtimeEnv({ runtime, bundle }: { runtime?: string; bundle?: string }): Record<string, string> {
  if (runtime !== undefined && !["native", "headless", "auto"].includes(runtime)) {
    throw new SetupError(`--runtime is native, headless or auto, not "${runtime}".`);
  }
  return { ...(runtime && { ELECTROBUN_RUNTIME: runtime }), ...(bundle && { ELECTROBUN_BUNDLE: resolve(bundle) }) };
}
