/** One run of `test --watch`. Its processes start before the save that it is for, and serve no other run. */
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { Cleanup, listenIn, peerOn, temporaryFolder } from "../../../driver/internal.ts";
import { type RunOptions, runTests } from "../run.ts";
import { isSpec, type Standing, WATCH_VARIABLE } from "./shapes.ts";

const REPORTER = fileURLToPath(new URL("./reporter.js", import.meta.url));
const SCRIPT = /^\.[cm]?[jt]sx?$/;
/** What a view is made of, and neither a config nor a suite. */
const OF_A_VIEW = /^\.(html|s?css|less|vue|svelte|svg|png|jpe?g|gif|webp|woff2?)$/;

export class Runner {
  readonly exited: Promise<number>;
  standing: Standing | undefined;
  #hasExited = false;
  readonly #abort = new AbortController();
  #go = (_changed: string[]) => {};
  readonly #saved = new Promise<string[]>((resolve) => (this.#go = resolve));

  constructor(
    args: string[],
    options: RunOptions,
    private readonly onReady: (standing: Standing) => Promise<void>,
  ) {
    this.exited = this.#start(args, options).finally(() => (this.#hasExited = true));
    this.exited.catch(() => {});
  }

  /** Whether nothing that it has read can have changed with these files. In doubt it has. */
  survives(changed: string[]): boolean {
    const { standing } = this;
    const isApart = (path: string) =>
      isSpec(path) ||
      OF_A_VIEW.test(extname(path)) ||
      (SCRIPT.test(extname(path)) && standing?.hasSuite === false && !standing.loaded.includes(path));
    return !this.#hasExited && changed.every(isApart);
  }

  /** With no files, or with any that is no spec, it runs all the selected tests. */
  run(changed: string[]): Promise<number> {
    this.#go(changed);
    return this.exited;
  }

  async stop(): Promise<void> {
    this.#abort.abort();
    await this.exited;
  }

  async #start(args: string[], options: RunOptions): Promise<number> {
    const cleanup = new Cleanup();
    try {
      const scratch = temporaryFolder(cleanup);
      const socket = await listenIn(scratch, "watch", cleanup, (socket) => {
        peerOn(socket).onCommand = async (_, [standing]) => {
          this.standing = standing as Standing;
          await this.onReady(this.standing);
          return this.#saved;
        };
      });
      const own = { [WATCH_VARIABLE]: JSON.stringify({ socket, scratch }), PLAYWRIGHT_HTML_OPEN: "never" };
      const env = { ...options.env, ...own };
      // With a filter no run counts as a full one, after which baselines could be pruned. The user's own replaces it.
      return await runTests(["--grep=.*", ...withReporter(args)], { ...options, env, signal: this.#abort.signal });
    } finally {
      await cleanup.run();
    }
  }
}

/** Playwright takes only the last `--add-reporter`. */
function withReporter(args: string[]): string[] {
  const last = args.findLastIndex((arg) => /^--add-reporter(=|$)/.test(arg));
  if (last < 0) return [`--add-reporter=${REPORTER}`, ...args];
  const at = args[last]?.includes("=") ? last : last + 1;
  return args.map((arg, index) => (index === at ? `${arg},${REPORTER}` : arg));
}
