/** Narrows a run to the selected suite tests, fails one that lacks any, and prints its last lines. `merge-reports` can use it too. */
import { existsSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { FullConfig, FullResult, Reporter, Suite, TestCase } from "@playwright/test/reporter";
import { listOf, upwards } from "../../driver/internal.ts";
import { isSetUpIn } from "../config/projects.ts";
import { currentPlan, type Plan } from "../plan/index.ts";
import { leftOut } from "../plan/left-out.ts";
import { MARKS, TAGS } from "../plan/marks.ts";
import { isSelecting, selectTests } from "../suite/catalog/lookup.ts";
import { LateFailures } from "../suite/play/late.ts";
import { countNotes, summarize } from "./summary.ts";

function isWanted(plan: Plan): (test: TestCase) => boolean {
  const ids = selectTests(plan.catalog?.tests ?? [], plan).map(({ id }) => id);
  const selected = (test: TestCase) =>
    test.annotations.some((mark) => mark.type === MARKS.id && ids.includes(mark.description ?? ""));
  return (test) => (!isSelecting(plan) || selected(test)) && (!plan.terminal || test.tags.includes(TAGS.manual));
}

/** The folder that Playwright's HTML reporter has written in this run. */
function htmlFolder({ reporter }: FullConfig, folder: string, since: Date): string | undefined {
  const html = reporter.find(([name]) => name === "html");
  const home = [...upwards(folder)].find((above) => existsSync(join(above, "package.json"))) ?? process.cwd();
  const { PLAYWRIGHT_HTML_OUTPUT_DIR, PLAYWRIGHT_HTML_REPORT } = process.env;
  const named = PLAYWRIGHT_HTML_OUTPUT_DIR || PLAYWRIGHT_HTML_REPORT;
  const output = resolve(
    named || (html?.[1]?.outputFolder ? resolve(folder, html[1].outputFolder) : join(home, "playwright-report")),
  );
  const written = statSync(join(output, "index.html"), { throwIfNoEntry: false })?.mtime;
  return html && written && written >= since ? output : undefined;
}

export default class SuiteReporter implements Reporter {
  #config?: FullConfig;
  #root?: Suite;
  #leftOut: string[] = [];
  readonly #late = new LateFailures();

  printsToStdio(): boolean {
    return false;
  }

  async preprocess({ config, suite, testRun }: Parameters<NonNullable<Reporter["preprocess"]>>[0]): Promise<void> {
    const plan = currentPlan();
    if (!plan?.catalog) return;
    this.#leftOut = leftOut(plan, config, suite);
    const isSetUp = isSetUpIn(config.projects);
    const wanted = isWanted(plan);
    for (const project of suite.suites.filter(({ title }) => !isSetUp(title))) {
      for (const test of project.allTests()) if (!wanted(test)) testRun.exclude(test);
      // Reports would otherwise list these tests under the file of this package that declares them.
      for (const file of project.suites.filter(({ title }) => title.endsWith("suite-tests.js"))) {
        const { suite } = plan.catalog;
        Object.assign(file, { title: relative(config.rootDir, suite), location: { file: suite, line: 0, column: 0 } });
      }
    }
  }

  onBegin(config: FullConfig, suite: Suite): void {
    this.#config = config;
    this.#root = suite;
  }

  // The other reporters write theirs before this one's `onEnd`, so a late failure is charged as soon as it can be.
  onTestEnd(): void {
    if (this.#root) this.#late.charge(this.#root);
  }

  async onEnd({ startTime, status }: FullResult): Promise<{ status: FullResult["status"] } | undefined> {
    const [config, root, plan] = [this.#config, this.#root, currentPlan()];
    if (!config || !root) return;
    const wrong = this.#late.charge(root);
    if (this.#leftOut.length > 0) {
      wrong.push(
        `The run has left out these tests of the suite, and no filter asked for that: ${listOf(this.#leftOut)}.`,
      );
    }
    const tests = process.argv.includes("--list") ? [] : root.allTests();
    const lines = [...summarize(tests), ...countNotes(tests), ...wrong];
    const html = plan && htmlFolder(config, plan.folder, startTime);
    if (html) lines.push(`Report: ${join(html, "index.html")}`);
    // Another reporter may be writing a document to the standard output, and a merge does not say which there are.
    const taken = !plan || config.reporter.some(([name]) => name === "json" || name === "junit");
    const stream = taken ? process.stderr : process.stdout;
    if (lines.length > 0) stream.write(`\n${lines.join("\n")}\n`);
    return wrong.length > 0 && status === "passed" ? { status: "failed" } : undefined;
  }
}
