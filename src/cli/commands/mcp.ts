import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Writable } from "node:stream";
import { parseArgs } from "node:util";
import { keepWarm } from "../../../driver/index.ts";
import { SetupError } from "../../../driver/internal.ts";
import { atMost } from "../../tools/drive/at-most.ts";
import { StdioServerTransport } from "../../tools/mcp/sdk.ts";
import { createServer } from "../../tools/mcp/server.ts";
import { Session } from "../../tools/mcp/session.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";

export const usage = `Serves the Model Context Protocol on stdio, so that a coding agent can see and use the app.

  electrobun-driver mcp [options]

  --config PATH   the project's folder or its Playwright config (default: the current folder)
  --project NAME  one of the config's projects

${LAUNCH_USAGE}`;

const TEXT = { type: "string" } as const;
const options = { config: { ...TEXT, short: "c" }, project: TEXT, ...LAUNCH_FLAGS } as const;

const CLOSE_MS = 5000;

/** The standard output is the protocol's alone. What a config prints goes to the standard error. */
function takeStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (chunk, _, done) => void write(chunk, () => done()) });
}

export async function run(argv: string[]): Promise<number> {
  const { values } = parseArgs({ args: argv, options });
  Object.assign(process.env, runtimeEnv(values));
  const config = values.config && resolve(values.config);
  if (config && !existsSync(config)) throw new SetupError(`The config ${config} does not exist.`);
  if (config) process.chdir(statSync(config).isDirectory() ? config : dirname(config));

  const stopBrowser = keepWarm();
  const session = new Session({ config, project: values.project });
  const clientGone = new Promise((resolve) => {
    process.stdin.once("end", resolve).once("close", resolve);
    process.stdout.on("error", resolve);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  await createServer(session).connect(new StdioServerTransport(process.stdin, takeStdout()));
  await clientGone;
  await atMost(CLOSE_MS, session.end().then(stopBrowser)).catch(() => {});
  // A launch may be under way. The janitor removes what it has started.
  process.exit(0);
}
