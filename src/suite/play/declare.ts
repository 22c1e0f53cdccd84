/** The place, tags and annotations of a suite's Playwright tests. */
import type { TestDetails } from "@playwright/test";
import { type Kind, MARKS, TAGS } from "../../plan/marks.ts";
import type { Place, SuiteTest } from "../catalog/dialects.ts";

/** Where `callee` was called from, before source maps: Playwright applies those itself. */
export function callerOf(callee: (...args: never[]) => unknown): Place {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Object.assign(Error, { stackTraceLimit: 1, prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites });
    Error.captureStackTrace(holder, callee);
    const site = holder.stack?.[0];
    return {
      file: site?.getFileName() ?? "",
      line: site?.getLineNumber() ?? 1,
      column: site?.getColumnNumber() ?? 1,
    };
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

export function marksOf({ id, category }: SuiteTest) {
  return [{ type: MARKS.id, description: id }, ...(category ? [{ type: MARKS.category, description: category }] : [])];
}

export function detailsOf(kind: Kind, test: SuiteTest | undefined, extra: TestDetails = {}): TestDetails {
  return {
    tag: [TAGS[kind], extra.tag ?? []].flat(),
    annotation: [test ? marksOf(test) : [], extra.annotation ?? []].flat(),
  };
}
