import { relative } from "node:path";
import { type ExpectMatcherState, type TestInfo, test } from "@playwright/test";
import type { Target } from "../../driver/internal.ts";
import { checkEach } from "../../driver/internal.ts";
import { failsSoftly } from "../playwright/matchers.ts";
import { BASELINE_CHECKS, type BaselineOptions, checkBaseline } from "./check.ts";
import { snapshotDirOf } from "./snapshot-dir.ts";

export const visualMatchers = {
  /** Waits until a window, a webview or an element looks like the baseline called `name`, webview tags included. */
  async toMatchBaseline(this: ExpectMatcherState, target: Target, name: string, options: BaselineOptions = {}) {
    checkEach("toMatchBaseline", options, BASELINE_CHECKS);
    const info = test.info();
    if (info.project.ignoreSnapshots) return { pass: !this.isNot, message: () => "" };

    const { status, message, files } = await checkBaseline(
      target,
      name,
      { ...options, timeout: options.timeout ?? this.timeout },
      {
        not: this.isNot,
        update: info.config.updateSnapshots,
        snapshotDir: snapshotDirOf(info.config, info.project),
        outputDir: info.project.outputDir,
        evidencePath: (stem) => info.outputPath(unusedStem(info, stem)),
        updateHint: "run the test with --update-snapshots",
      },
    );
    // The HTML report shows its viewer for attachments whose names differ only in -expected, -actual and -diff.
    for (const path of Object.values(files)) {
      info.attachments.push({
        name: relative(info.outputDir, path).replaceAll("\\", "/"),
        contentType: "image/png",
        path,
      });
    }
    if (status === "written") console.log(message);
    return {
      pass: (status !== "failed") !== this.isNot,
      message: () =>
        `expect(target).${this.isNot ? "not." : ""}toMatchBaseline(${JSON.stringify(name)}) failed\n\n${message}`,
      // As in toHaveScreenshot: a retry would pass against the baseline that this attempt wrote.
      ...(status === "missing" && failsSoftly(message)),
    };
  },
};

/** A test may fail on the same baseline more than once. */
function unusedStem(info: TestInfo, stem: string): string {
  const isTaken = (candidate: string) => info.attachments.some(({ name }) => name === `${candidate}-actual.png`);
  let candidate = stem;
  for (let count = 2; isTaken(candidate); count++) candidate = `${stem}-${count}`;
  return candidate;
}
