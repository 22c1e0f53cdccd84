/** Starts one of Playwright's workers before its runner asks for it. If Playwright has changed, it starts its own. */
import childProcess, { type ChildProcess, type ForkOptions } from "node:child_process";
import { createRequire } from "node:module";
import { isDeepStrictEqual } from "node:util";

const WORKER_ENTRY = /[\\/]workerProcessEntry\.js$/;
const STDIO = ["ignore", "pipe", "pipe", "ipc"];
/** What the runner adds for every worker. */
const WORKER_ENV = { FORCE_COLOR: "1", DEBUG_COLORS: process.env.DEBUG_COLORS ?? "1", PLAYWRIGHT_TEST: "1" };

/** Without what Playwright's compiler sets for itself in each process. */
const settled = ({ BROWSERSLIST_IGNORE_OLD_DATA, ...env }: NodeJS.ProcessEnv = {}) => env;

/** In the runner: `script` becomes the first worker, unless a set-up has changed the environment meanwhile. */
export function startEarlyWorker(script: string, args: string[]): void {
  const { fork } = childProcess;
  const env = { ...process.env, ...WORKER_ENV };
  const early = fork(script, args, { env, stdio: STDIO as ForkOptions["stdio"] }).on("error", () => {});
  const handOver = (entry: string, options: ForkOptions, ...rest: unknown[]): ChildProcess => {
    if (WORKER_ENTRY.test(entry)) {
      childProcess.fork = fork;
      if (early.connected && isDeepStrictEqual([options.stdio, settled(options.env)], [STDIO, settled(env)])) {
        early.send(entry);
        return early;
      }
      early.kill();
    }
    return Reflect.apply(fork, childProcess, [entry, options, ...rest]);
  };
  childProcess.fork = handOver as typeof fork;
}

/** In that script: becomes Playwright's worker once the runner asks for one and `warmUp` has ended. */
export async function becomeWorker(warmUp: () => Promise<void>): Promise<void> {
  const leave = () => process.exit();
  process.once("disconnect", leave);
  const asked = new Promise<string>((resolve) => process.once("message", resolve));
  // What is wrong shows again in the test, where it is reported.
  await warmUp().catch(() => {});
  const entry = await asked;
  process.off("disconnect", leave);
  process.argv.splice(1, Number.POSITIVE_INFINITY, entry);
  createRequire(entry)(entry);
}
