import { parseArgs } from "node:util";
import { SetupError } from "../../../driver/internal.ts";
import { convert } from "../../tools/convert/index.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";

export const usage = `Drafts a script for each interactive test that has none. It overwrites nothing.

  electrobun-driver convert [id…] [options]

  --workers N  how many tests to explore at once, by default 2
  --config C   the Playwright config that names the app and the suite
  --project P  one of that config's projects

It presses each playground's controls for real. A draft records what the app does today, so review it.

${LAUNCH_USAGE}`;

const options = {
  ...LAUNCH_FLAGS,
  workers: { type: "string", short: "j", default: "2" },
  config: { type: "string", short: "c" },
  project: { type: "string", multiple: true },
} as const;

export async function run(argv: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: argv, options, allowPositionals: true });
  const { workers, config, project } = values;
  if (!/^[1-9]\d?$/.test(workers)) throw new SetupError(`--workers is a number from 1 to 99, not "${workers}".`);
  Object.assign(process.env, runtimeEnv(values));
  return convert({ names: positionals, config, projects: project, workers: Number(workers) });
}
