import { parseArgs } from "node:util";
import { SetupError } from "../../../driver/internal.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";
import { Findings } from "../setup/findings.ts";
import { checkTools } from "../setup/tools.ts";

export const usage = `Checks what a run needs, and says how to get what is missing.

  electrobun-driver doctor [options]

  --config C   the Playwright config that names the app
  --upstream   only list what this Electrobun and this Playwright need that the driver lacks; no app starts

${LAUNCH_USAGE}

It builds and starts the app once, and downloads Bun if a run would. The exit status is 2 if something stops a run, and
0 if there are only notes. With --upstream, a gap makes it 1.`;

const options = {
  ...LAUNCH_FLAGS,
  config: { type: "string", short: "c" },
  upstream: { type: "boolean" },
} as const;

export async function run(argv: string[]): Promise<number> {
  const { config, upstream, ...launch } = parseArgs({ args: argv, options }).values;
  const [flag] = Object.keys(launch);
  if (upstream && flag) throw new SetupError(`--upstream starts no app, so it takes no --${flag}.`);
  Object.assign(process.env, runtimeEnv(launch));
  const findings = new Findings();
  // The other checks cannot even be loaded without Playwright.
  if (await checkTools(findings, upstream)) {
    const { checkApps, checkUpstream } = await import("../setup/doctor.ts");
    await (upstream ? checkUpstream : checkApps)(findings, config);
  }
  const end = (text: string, status: number) => {
    console.log(`\n${text}`);
    return status;
  };
  if (findings.stops > 0) return end("Fix what is marked FAIL, and run this again.", 2);
  if (findings.gaps > 0) return end("A test that meets a gap says so. Look for a newer driver.", upstream ? 1 : 0);
  return end(upstream ? "The driver lacks nothing." : "Nothing stops a run.", 0);
}
