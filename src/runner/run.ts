import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Cleanup } from "../../driver/host/cleanup.ts";
import { temporaryFolder } from "../../driver/host/files.ts";
import { PLAN_VARIABLE, type RunSettings } from "./plan.ts";
import { serveTerminal } from "./terminal.ts";

export interface RunOptions extends Omit<RunSettings, "terminal"> {
  manual?: boolean;
  /** Added to the environment of Playwright's runner and its workers. */
  env?: Record<string, string | undefined>;
}

const MAIN = fileURLToPath(new URL("./main.js", import.meta.url));
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs the specs and the suite of the current folder with these arguments for Playwright. Returns the exit status. */
export async function runTests(args: string[], { manual, env: more, ...settings }: RunOptions = {}): Promise<number> {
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
    const child = spawn(process.execPath, [MAIN, ...args], {
      env,
      // The last is a pipe that closes with this process, however it ends.
      stdio: [manual ? "ignore" : "inherit", "inherit", "inherit", "pipe"],
    });
    // Playwright stops in good order, and writes its reports, only on SIGINT.
    const interrupt = () => child.kill("SIGINT");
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
