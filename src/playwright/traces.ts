import type { TestInfo } from "@playwright/test";
import { holdsFor } from "./contract.ts";

interface Tracing {
  maybeGenerateNextTraceRecordingPath(): string | undefined;
  _generateNextTraceRecordingPath(): string;
}

/**
 * Once a test's function has passed, Playwright drops the trace of each context that closes. While `mayFail` holds, it
 * keeps them until the test's end, where it still drops those of a test that has passed.
 */
export function keepTraces(testInfo: TestInfo, mayFail: () => boolean): void {
  if (!holdsFor(testInfo, "crash")) return;
  const { _tracing: tracing } = testInfo as unknown as { _tracing: Tracing };
  const { maybeGenerateNextTraceRecordingPath: maybe, _generateNextTraceRecordingPath: always } = tracing;
  tracing.maybeGenerateNextTraceRecordingPath = () => (mayFail() ? always : maybe).call(tracing);
}
