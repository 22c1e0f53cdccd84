import { AssertionError } from "node:assert";
import { join, resolve } from "node:path";
import type { Target } from "../../driver/internal.ts";
import { checkEach, flag, oneOf, text } from "../../driver/internal.ts";
import { shown } from "./baseline-file.ts";
import { BASELINE_CHECKS, type BaselineOptions, checkBaseline, UPDATE_MODES, type UpdateMode } from "./check.ts";

const UPDATE_VARIABLE = "ELECTROBUN_UPDATE_SNAPSHOTS";
/** Below the five seconds that `bun test` and Vitest give a test, so that a mismatch is reported as one. */
const DEFAULT_TIMEOUT_MS = 2_000;

export interface AssertBaselineOptions extends BaselineOptions {
  /** Asserts that the picture differs from the baseline. */
  not?: boolean;
  /** A mode of Playwright's `--update-snapshots`. The default is the variable ELECTROBUN_UPDATE_SNAPSHOTS. */
  update?: UpdateMode;
  /** The default is `snapshots` in the current folder. */
  snapshotDir?: string;
  /** Where the pictures of a failure go. The default is `test-results` in the current folder. */
  outputDir?: string;
}

/** `toMatchBaseline` for any test runner: rejects with an `AssertionError` unless `target` looks like its baseline. */
export async function assertBaseline(target: Target, name: string, options: AssertBaselineOptions = {}): Promise<void> {
  const modes = oneOf(...UPDATE_MODES);
  checkEach("assertBaseline", options, {
    ...BASELINE_CHECKS,
    not: flag,
    update: modes,
    snapshotDir: text,
    outputDir: text,
  });
  const fromVariable = process.env[UPDATE_VARIABLE] || "default";
  checkEach("assertBaseline", { [UPDATE_VARIABLE]: fromVariable }, { [UPDATE_VARIABLE]: modes });

  const outputDir = resolve(options.outputDir ?? "test-results");
  const { status, message, files } = await checkBaseline(
    target,
    name,
    { ...options, timeout: options.timeout ?? DEFAULT_TIMEOUT_MS },
    {
      not: options.not ?? false,
      update: options.update ?? (fromVariable as UpdateMode),
      snapshotDir: resolve(options.snapshotDir ?? "snapshots"),
      outputDir,
      evidencePath: (stem) => join(outputDir, "baselines", stem),
      updateHint: `run the test with ${UPDATE_VARIABLE}=changed`,
    },
  );
  if (status === "written") console.log(message);
  if (status === "passed" || status === "written") return;
  const pictures = Object.entries(files).map(([role, path]) => `  ${role}: ${shown(path)}`);
  throw new AssertionError({ message: [message, ...pictures].join("\n"), stackStartFn: assertBaseline });
}
