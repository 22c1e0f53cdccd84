/** One run of Playwright's runner, as the command sees it. */
import { mkdtempSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Cleanup, listenIn, peerOn, temporaryFolder } from "../../../driver/internal.ts";
import type { DebugPlan } from "../../plan/link.ts";
import type { Peer } from "../../plan/peer.ts";
import { runTests } from "../../runner/run.ts";
import type { Pictures } from "../drive/pictures.ts";
import type { State, Update } from "../drive/state.ts";
import { fileFilter } from "../drive/try-spec.ts";
import { Baselines } from "./baselines.ts";
import { fileIn } from "./choice.ts";

export interface RunSetup {
  /** For Playwright. */
  args: string[];
  env: Record<string, string>;
  plan: Omit<DebugPlan, "module" | "runner" | "worker">;
  pictures: Pictures;
  serversRun?: boolean;
  onUpdate(update: Update): void;
}

const DEBUGGED_TEST = new URL("./worker/debugged-test.js", import.meta.url).href;
const ONE_TEST = ["--workers=1", "--retries=0", "--repeat-each=1", "--global-timeout=0"];
const UNSEEN = 'The test ran without a pause. To step through it, import test from "electrobun-driver/test".';

export class Run {
  worker: Peer<Update> | undefined;
  baselines: Baselines | undefined;
  readonly #abort = new AbortController();
  readonly #sockets = new Set<Socket>();
  readonly #exited: Promise<void>;
  #concluded = false;

  constructor(private readonly setup: RunSetup) {
    this.#exited = this.#run();
  }

  /** Resolves once the runner, its worker and the app are gone. */
  stop(): Promise<void> {
    this.#abort.abort();
    for (const socket of this.#sockets) socket.destroy();
    return this.#exited;
  }

  async #run(): Promise<void> {
    const { args, env, plan, pictures, serversRun } = this.setup;
    const cleanup = new Cleanup();
    const folder = temporaryFolder(cleanup);
    const listen = (name: string, accept: (peer: Peer<Update>) => void) =>
      listenIn(folder, name, cleanup, (socket) => {
        if (this.#abort.signal.aborted) return void socket.destroy();
        this.#sockets.add(socket);
        accept(Object.assign(peerOn<Update>(socket), { onUpdate: (update: Update) => this.#update(update) }));
      });
    // Playwright empties its output folder, and in the user's own, pictures may be waiting for a review.
    const results = mkdtempSync(join(pictures.folder, "results-"));
    this.baselines = new Baselines(results, pictures);
    let output = "";
    try {
      const runner = await listen("runner", (peer) => this.#serveRunner(peer));
      const worker = await listen("worker", (peer) => (this.worker = peer));
      // With a filter, an error in another file is no obstacle.
      const file = plan.target && fileIn(plan.target)?.file;
      const status = await runTests(
        [...(file ? [fileFilter(file)] : []), ...ONE_TEST, `--output=${results}`, ...args],
        {
          ...{ env, serversRun, isolate: true, debug: { ...plan, module: DEBUGGED_TEST, runner, worker } },
          signal: this.#abort.signal,
          onOutput: (text) => (output += text),
        },
      );
      this.#conclude("failed", [stripVTControlCharacters(output).trim() || `The runner exited with status ${status}.`]);
    } finally {
      await cleanup.run();
    }
  }

  #serveRunner(peer: Peer<Update>): void {
    peer.onCommand = (_conclude, [outcome, errors]) => this.#conclude(outcome as State["outcome"], errors as string[]);
  }

  #conclude(outcome: State["outcome"], errors: string[]): void {
    const unseen = outcome === "passed" && !this.worker;
    this.#update({ state: { phase: "ended", outcome, errors: unseen ? [UNSEEN] : errors, dialog: null } });
    this.#concluded = true;
  }

  #update({ state, timeline }: Update): void {
    if (this.#abort.signal.aborted || this.#concluded) return;
    const baselines = state?.errors && this.baselines?.views();
    this.setup.onUpdate({ state: baselines ? { ...state, baselines } : state, timeline });
  }
}
