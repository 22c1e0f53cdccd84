import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { SetupError } from "../../../driver/internal.ts";
import { readUserConfig, requireTargetOf } from "../../plan/user-config.ts";
import { generate, validate } from "../../suite/manifest/commands.ts";
import { MANIFEST_FILE } from "../../suite/manifest/format.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";

export const usage = `Writes and checks ${MANIFEST_FILE}.

  electrobun-driver manifest generate [--ignore ROUTE]
  electrobun-driver manifest validate [--live]

  --ignore ROUTE  note a playground that needs no test, such as home/index.html
  --live          also open each playground, and look for its uiSelectors
  --file F        the manifest, by default ${MANIFEST_FILE} in the app's folder
  --config C      the Playwright config that names the app and the suite
  --project P     one of that config's projects

${LAUNCH_USAGE}`;

const shared = {
  ...LAUNCH_FLAGS,
  file: { type: "string" },
  config: { type: "string", short: "c" },
  project: { type: "string", multiple: true },
} as const;

async function locate({
  file,
  config,
  project,
  ...flags
}: ReturnType<typeof parseArgs<{ options: typeof shared }>>["values"]) {
  Object.assign(process.env, runtimeEnv(flags));
  const target = requireTargetOf(await readUserConfig(config), project);
  return [target, file ? resolve(file) : join(target.launch.app, MANIFEST_FILE)] as const;
}

export async function run([action, ...args]: string[]): Promise<number> {
  if (action === "generate") {
    const { values } = parseArgs({ args, options: { ...shared, ignore: { type: "string", multiple: true } } });
    const routes = (values.ignore ?? []).map((route) => route.replace(/^views:\/\//, ""));
    return generate(...(await locate(values)), routes);
  }
  if (action === "validate") {
    const { values } = parseArgs({ args, options: { ...shared, live: { type: "boolean" } } });
    return validate(...(await locate(values)), values.live ?? false);
  }
  throw new SetupError(`"manifest" takes generate or validate${action ? `, not "${action}"` : ""}.`);
}
