import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import type { App } from "../../driver/index.ts";
import type { CaptureOptions, Picture, Target } from "../../driver/internal.ts";
import { appOf, CAPTURE_CHECKS, PictureError, pageOf, Surface, saveAtomically } from "../../driver/internal.ts";
import { baselineFolder, baselineStem, readBaseline, shown } from "./baseline-file.ts";
import { refuseBlank } from "./blank.ts";
import { COMPARE_CHECKS, type CompareOptions } from "./compare.ts";
import { describeChange } from "./describe.ts";
import { Ledger } from "./ledger.ts";
import { type Observation, observe } from "./observe.ts";
import { scaleSuffix } from "./scale.ts";

export type BaselineOptions = CaptureOptions & CompareOptions;
export const BASELINE_CHECKS = { ...CAPTURE_CHECKS, ...COMPARE_CHECKS };

/** The modes of Playwright's `--update-snapshots`. */
export const UPDATE_MODES = ["default", "none", "missing", "changed", "all"] as const;
export type UpdateMode = (typeof UPDATE_MODES)[number];

type Role = "expected" | "actual" | "previous" | "diff";

/** What a test runner tells the check. */
export interface Setting {
  not: boolean;
  update: UpdateMode;
  snapshotDir: string;
  outputDir: string;
  /** The path, without its ending, for the pictures of a failure. */
  evidencePath(stem: string): string;
  /** How to ask this runner to update baselines. */
  updateHint: string;
}

export interface Verdict {
  /** `missing` is a failure after which the test may go on, so that one run writes all of its baselines. A
   * `refused` baseline is among the app's errors. */
  status: "passed" | "written" | "missing" | "failed" | "refused";
  message: string;
  files: Partial<Record<Role, string>>;
}

/** The baseline assertion, for any test runner. It throws for bad input, and reports a mismatch in its result. */
export async function checkBaseline(
  target: Target,
  name: string,
  options: BaselineOptions,
  setting: Setting,
): Promise<Verdict> {
  const holder = target instanceof Surface ? target : pageOf(target as Page | Locator);
  const app = holder instanceof Surface ? (Surface.appOf(holder) as App) : appOf(holder);
  if (!app)
    throw new TypeError("A baseline is compared with a window or webview of an Electrobun app. This page is in none.");
  const stem = baselineStem(name);
  const renderer = holder instanceof Surface ? app.info.picturesAs : app.browserView(holder).renderer;
  const folder = join(setting.snapshotDir, baselineFolder(renderer));
  // On Linux and on `headless` the screen is the driver's own.
  const followsScreen = app.runtime === "native" && process.platform !== "linux" && !(holder instanceof Surface);
  const suffix = followsScreen ? await scaleSuffix(app, holder, join(folder, stem), target, options) : "";
  const check = new Check(folder, stem + suffix, setting, (picture, file) => refuseBlank(app, holder, picture, file));
  try {
    const baseline = readBaseline(check.path);
    if (setting.not && !baseline) return await check.fail(`There is no baseline ${shown(check.path)} to differ from.`);
    const goal = setting.not ? "differ" : baseline && setting.update !== "all" ? "match" : "steady";
    return await check.judge(baseline, await observe(app, target, baseline, goal, options));
  } catch (error) {
    if (error instanceof PictureError && error.message.startsWith("The baseline")) {
      error.message += " It was left as it is: restore it, or delete it to have a new one written.";
    }
    throw error;
  }
}

class Check {
  readonly path: string;
  #isNew: true | undefined;

  constructor(
    private readonly folder: string,
    private readonly stem: string,
    private readonly setting: Setting,
    private readonly refusal: (picture: Picture, file: string) => Promise<string | undefined>,
  ) {
    this.path = join(folder, `${stem}.png`);
  }

  async judge(expected: Picture | undefined, { shot, comparison, motion }: Observation): Promise<Verdict> {
    const { not, update, updateHint } = this.setting;
    const actual = shot.picture;
    const file = shown(this.path);
    if (motion) {
      const change = describeChange(motion.previous, shot, motion.comparison);
      const message = `The picture kept changing until the timeout. Between the last two: ${change}\nCover what moves with "mask", or hold a GPU surface still with its hold().`;
      return this.fail(message, { expected, actual, previous: motion.previous, diff: motion.comparison.diff });
    }
    if (!expected || !comparison) return this.#missing(actual);
    if (not) {
      if (!comparison.pass) return this.#pass();
      return this.fail(`The picture matches ${file}, and was expected to differ.`, { expected, actual });
    }
    const isOutdated = update === "all" ? !(await expected.equals(actual)) : update === "changed" && !comparison.pass;
    if (isOutdated) return this.#write(actual, `Updated the baseline ${file}.`);
    if (comparison.pass) return this.#pass();
    const change = describeChange(expected, shot, comparison);
    const message = `The picture does not match ${file}.\n${change}\nIf that is intended, run "electrobun-driver snapshots approve", or ${updateHint}.`;
    return this.fail(message, { expected, actual, diff: comparison.diff }, change);
  }

  /** With a `summary`, the actual picture is one that `snapshots approve` may accept. */
  async fail(
    message: string,
    pictures: Partial<Record<Role, Picture | Buffer>> = {},
    summary?: string,
  ): Promise<Verdict> {
    const files: Verdict["files"] = {};
    const base = this.setting.evidencePath(this.stem);
    for (const [role, picture] of Object.entries(pictures) as [Role, Picture | Buffer | undefined][]) {
      if (!picture) continue;
      files[role] = `${base}-${role}.png`;
      saveAtomically(files[role], Buffer.isBuffer(picture) ? picture : await picture.png());
    }
    this.#record(
      summary && files.actual ? { actual: files.actual, diff: files.diff, summary } : undefined,
      files.actual,
    );
    return { status: "failed", message, files };
  }

  async #missing(actual: Picture): Promise<Verdict> {
    const { update, updateHint } = this.setting;
    const file = shown(this.path);
    if (update === "none" || (update === "default" && isCi())) {
      const why = update === "none" ? "updates are turned off" : "this is CI";
      const message = `There is no baseline ${file}, and none was written because ${why}. To write it, ${updateHint}.`;
      const failure = await this.fail(message, { actual }, "It has no baseline yet.");
      return { ...failure, status: update === "none" ? "failed" : "missing" };
    }
    const written = await this.#write(actual, `Wrote the new baseline ${file}.`);
    if (written.status === "refused") return written;
    this.#isNew = true;
    const message = `There was no baseline, so ${file} was written. Look at it, and run the test again.`;
    const failure = await this.fail(message, { actual });
    return update === "default" ? { ...failure, status: "missing" } : written;
  }

  async #write(picture: Picture, message: string): Promise<Verdict> {
    const refusal = await this.refusal(picture, shown(this.path));
    if (refusal) return { ...(await this.fail(refusal, { actual: picture })), status: "refused" };
    saveAtomically(this.path, await picture.png());
    return { ...this.#pass(), status: "written", message };
  }

  #pass(): Verdict {
    this.#record();
    return { status: "passed", message: "", files: {} };
  }

  #record(change?: { actual: string; diff?: string; summary: string }, actual?: string): void {
    const entry = { baseline: this.path, folder: this.folder, change, isNew: this.#isNew, copy: this.#isNew && actual };
    new Ledger(this.setting.outputDir).record(entry);
  }
}

function isCi(): boolean {
  return !["", "0", "false"].includes(process.env.CI ?? "");
}
