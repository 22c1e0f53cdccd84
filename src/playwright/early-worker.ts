/**
 * Puts a script in front of Playwright's workers, and starts the first before the runner asks for it. If Playwright has
 * changed, it starts its own.
 */
import childProcess, { type ChildProcess, type ForkOptions } from "node:child_process";
import { createRequire } from "node:module";
import { isDeepStrictEqual } from "node:util";

const WORKER_ENTRY = /[\\/]workerProcessEntry\.js$/;
const STDIO = ["ignore", "pipe", "pipe", "ipc"];
/** What the runner adds for every worker. */
const WORKER_ENV = { FORCE_COLOR: "1", DEBUG_COLORS: process.env.DEBUG_COLORS ?? "1", PLAYWRIGHT_TEST: "1" };

/** Without what Playwright's compiler sets for itself in each process. */
const settled = ({ BROWSERSLIST_IGNORE_OLD_DATA, ...env }: NodeJS.ProcessEnv = {}) => env;

let early: ChildProcess | undefined;
let hint: object | undefined;

/** In the runner. The early worker serves unless the config or a set-up has changed the environment meanwhile. */
export function startEarlyWorker(script: string): void {
  const { fork } = childProcess;
  const [env, cwd] = [{ ...process.env, ...WORKER_ENV }, process.cwd()];
  early = fork(script, { env, stdio: STDIO as ForkOptions["stdio"] }).on("error", () => {});
  const handOver = (entry: string, options: ForkOptions, ...rest: unknown[]): ChildProcess => {
    if (!WORKER_ENTRY.test(entry) || Array.isArray(options))
      return Reflect.apply(fork, childProcess, [entry, options, ...rest]);
    const fits = isDeepStrictEqual([options.stdio, settled(options.env), process.cwd()], [STDIO, settled(env), cwd]);
    if (!fits) early?.kill();
    const worker = fits && early?.connected ? early : fork(script, options);
    if (hint && worker !== early) worker.send(hint, () => {});
    early = undefined;
    worker.send(entry, () => {});
    return worker;
  };
  childProcess.fork = handOver as typeof fork;
}

/** Hands this to the `warmUp` of each worker that has not begun yet. */
export function hintWorkers(given: object): void {
  hint = given;
  if (early?.connected) early.send(hint, () => {});
}

/** In that script: becomes Playwright's worker once `load` has ended and the runner asks for one. */
export async function becomeWorker<Hint>(load: () => Promise<unknown>, warmUp: (hint: Hint) => Promise<void>) {
  const leave = () => process.exit();
  process.once("disconnect", leave);
  // What is wrong shows again in the test, where it is reported.
  const loaded = load().catch(() => {});
  const entry = await new Promise<string>((resolve) => {
    process.on("message", function hear(message) {
      if (typeof message !== "string") return void warmUp(message as Hint).catch(() => {});
      process.off("message", hear);
      resolve(message);
    });
  });
  await loaded;
  process.off("disconnect", leave);
  process.argv.splice(1, Number.POSITIVE_INFINITY, entry);
  createRequire(entry)(entry);
}
