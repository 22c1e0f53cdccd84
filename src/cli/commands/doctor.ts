import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Findings } from "../setup/findings.ts";
import { checkTools } from "../setup/tools.ts";

export const usage = `Checks what a run needs, and says how to get what is missing.

  electrobun-driver doctor [options]

  --runtime R  check for a run on native, headless or auto
  --bundle B   the build whose native binaries the app runs on
  --config C   the Playwright config that names the app

It builds and starts the app once, and downloads Bun if a run would. The exit status is 2 if something stops a run, and
0 if there are only notes.`;

const options = {
  runtime: { type: "string" },
  bundle: { type: "string" },
  config: { type: "string", short: "c" },
} as const;

export async function run(argv: string[]): Promise<number> {
  const { runtime, bundle, config } = parseArgs({ args: argv, options }).values;
  if (runtime) process.env.ELECTROBUN_RUNTIME = runtime;
  if (bundle) process.env.ELECTROBUN_BUNDLE = resolve(bundle);
  const findings = new Findings();
  // The other checks cannot even be loaded without Playwright.
  if (await checkTools(findings)) await (await import("../setup/doctor.ts")).checkApps(findings, config);
  console.log(findings.stops > 0 ? "\nFix what is marked FAIL, and run this again." : "\nNothing stops a run.");
  return findings.stops > 0 ? 2 : 0;
}
