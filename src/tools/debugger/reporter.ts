/** The debugger's part in Playwright's runner: it narrows the run to one test, and tells the command how that ended. */
import { connect } from "node:net";
import { stripVTControlCharacters } from "node:util";
import type { FullResult, Reporter, TestCase, TestError, TestResult } from "@playwright/test/reporter";
import { messageOf, peerOn } from "../../../driver/internal.ts";
import { isSetUpIn } from "../../config/projects.ts";
import { currentPlan, type Plan, writePlan } from "../../plan/index.ts";
import type { DebugPlan } from "../../plan/link.ts";
import { chooseTest, labelOf } from "./choice.ts";
import { failureText } from "./failure-text.ts";

export default class DebugReporter implements Reporter {
  readonly #debug = currentPlan()?.debug as DebugPlan;
  readonly #socket = connect(this.#debug.runner);
  readonly #peer = peerOn(this.#socket);
  readonly #errors: string[] = [];
  #test: TestCase | undefined;

  printsToStdio(): boolean {
    return true;
  }

  async preprocess({ config, suite, testRun }: Parameters<NonNullable<Reporter["preprocess"]>>[0]): Promise<void> {
    const plan = currentPlan() as Plan;
    const isSetUp = isSetUpIn(config.projects);
    const all = suite.suites.filter(({ title }) => !isSetUp(title)).flatMap((project) => project.allTests());
    try {
      const { tests, chosen } = chooseTest(all, plan);
      const names = tests.map((test) => ({ id: test.id, label: labelOf(test) }));
      this.#peer.update({ state: { tests: names, chosen: names.find(({ id }) => id === chosen?.id) ?? null } });
      if (!chosen) throw new Error("Choose another from the list of tests.");
      this.#test = chosen;
      writePlan({ ...plan, debug: { ...this.#debug, testId: chosen.id } });
    } catch (error) {
      const gone = this.#debug.test && `The test is gone, or has another title: ${this.#debug.test.label}\n`;
      this.#errors.push(`${gone ?? ""}${messageOf(error)}`);
    }
    for (const test of all) if (test !== this.#test) testRun.exclude(test);
  }

  onStdOut(chunk: string | Buffer): void {
    this.#peer.update({
      timeline: [{ time: Date.now(), kind: "script", text: stripVTControlCharacters(String(chunk)).trimEnd() }],
    });
  }

  onStdErr(chunk: string | Buffer): void {
    this.onStdOut(chunk);
  }

  onError(error: TestError): void {
    // That no test is left is only the echo of an earlier error.
    if (this.#errors.length === 0 || !error.message?.includes("No tests found")) this.#errors.push(failureText(error));
  }

  onTestEnd(test: TestCase, { errors, status }: TestResult): void {
    if (test.ok()) return;
    this.#errors.push(...errors.map(failureText));
    if (status === "passed") this.#errors.push("The test passed, and was expected to fail.");
  }

  async onEnd({ status }: FullResult): Promise<void> {
    const test = this.#test;
    const isSkipped = test?.outcome() === "skipped";
    const outcome = status !== "passed" || !test ? "failed" : isSkipped ? "skipped" : "passed";
    const why = test?.annotations.filter(({ type }) => type === "skip" || type === "fixme") ?? [];
    const errors = outcome === "skipped" ? why.flatMap(({ description }) => description ?? []) : this.#errors;
    await this.#peer.command("conclude", [outcome, errors]).catch(() => {});
    this.#socket.end();
  }
}
