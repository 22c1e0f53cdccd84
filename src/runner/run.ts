import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Cleanup, temporaryFolder } from "../../driver/internal.ts";
import { PLAN_VARIABLE, type RunSettings } from "../plan/index.ts";
import { serveTerminal } from "../suite/play/terminal.ts";

export interface RunOptions extends Omit<RunSettings, "terminal"> {
  manual?: boolean;
  /** Added to the environment of Playwright's runner and its workers. */
  env?: Record<string, string | undefined>;
  /** Interrupts the run, as Ctrl-C does. */
  signal?: AbortSignal;
  /** Takes what the runner prints, which then has no terminal. */
  onOutput?(text: string): void;
}

const MAIN = fileURLToPath(new URL("./warm/start.js", import.meta.url));
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs the specs and the suite of the current folder with these arguments for Playwright. Returns the exit status. */
export async function runTests(args: string[], options: RunOptions = {}): Promise<number> {
  const { manual, env: more, signal: abort, onOutput, ...settings } = options;
  const cleanup = new Cleanup();
  try {
    const folder = temporaryFolder(cleanup);
    const planFile = join(folder, "plan.json");
    const terminal = manual ? await serveTerminal(folder, cleanup) : undefined;
    writeFileSync(planFile, JSON.stringify({ ...settings, terminal } satisfies RunSettings));
    // A reporter that redraws its lines would write over the questions.
    const env = {
      ...process.env,
      TEST_WORKER_INDEX: undefined,
      ...more,
      [PLAN_VARIABLE]: planFile,
      ...(manual && { PLAYWRIGHT_FORCE_TTY: "0" }),
    };
    const output = onOutput ? "pipe" : "inherit";
    const child = spawn(process.execPath, [MAIN, ...args], {
      env,
      // The last is a pipe that closes with this process, however it ends.
      stdio: [manual || onOutput ? "ignore" : "inherit", output, output, "pipe"],
    });
    for (const stream of [child.stdout, child.stderr]) {
      if (!stream || !onOutput) continue;
      const read = once(stream.setEncoding("utf8").on("data", onOutput), "close");
      // A server that the config has left running may keep the pipe open.
      cleanup.add(() => Promise.race([read, delay(200)]).finally(() => stream.destroy()));
    }
    // Playwright stops in good order, and writes its reports, only on SIGINT. On Windows sending one kills.
    const line = (child.stdio[3] as Writable).on("error", () => {});
    const interrupt = () => void line.write("\n");
    if (abort?.aborted) interrupt();
    abort?.addEventListener("abort", interrupt);
    for (const signal of SIGNALS) {
      process.on(signal, interrupt);
      cleanup.add(() => process.off(signal, interrupt));
    }
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } finally {
    await cleanup.run();
  }
}
