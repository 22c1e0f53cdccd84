/** Failures that come after their test has ended, while its app serves another. A worker tells the reporter of them. */
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Suite } from "@playwright/test/reporter";
import { PLAN_VARIABLE } from "../../plan/index.ts";
import type { Place, SuiteTest } from "../catalog/dialects.ts";
import { framesOf } from "../catalog/stack.ts";

interface Late {
  testId: string;
  message: string;
  stack?: string;
}

function logFile(): string | undefined {
  const plan = process.env[PLAN_VARIABLE];
  return plan && join(dirname(plan), "late.jsonl");
}

export function reportLate(testId: string, { message, stack }: Error): void {
  appendFileSync(logFile() as string, `${JSON.stringify({ testId, message, stack } satisfies Late)}\n`);
}

/** The test in whose definition an uncaught error was thrown, as far as its stack tells. */
export function throwerOf({ stack }: Error, tests: SuiteTest[]): SuiteTest | undefined {
  const holding = ({ file, line }: Place) => {
    const above = tests.filter(({ place }) => place.file === file && place.line <= line);
    const last = Math.max(...above.map(({ place }) => place.line));
    return above.filter(({ place }) => place.line === last);
  };
  // A helper may stand between two tests, and the frames below it tell who called it.
  const [test, other] =
    framesOf(stack)
      .map(holding)
      .findLast(({ length }) => length > 0) ?? [];
  return other ? undefined : test;
}

export class LateFailures {
  readonly #charged = new Map<number, string>();

  /** Fails each test that has had one. Returns a line for each so far. */
  charge(root: Suite): string[] {
    const file = logFile();
    const lines = file && existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
    for (const [index, line] of lines.entries()) {
      if (this.#charged.has(index)) continue;
      const { testId, ...error }: Late = JSON.parse(line);
      const test = root.allTests().find(({ id }) => id === testId);
      const result = test?.results.at(-1);
      // The worker's word of the test's end may still be on its way.
      if (!test || !result || result.duration < 0) continue;
      Object.assign(result, { status: "failed", error: result.error ?? error, errors: [...result.errors, error] });
      this.#charged.set(index, `Failed after its end: ${test.title}\n  ${error.message}`);
    }
    return [...this.#charged.values()];
  }
}
