import type { TestInfo } from "@playwright/test";
import { holdsFor } from "./contract.ts";

/**
 * Once a test's function has passed, Playwright drops the trace of each context that closes. While `mayFail` holds, it
 * keeps them until the test's end, where it still drops those of a test that has passed.
 */
export function keepTraces(testInfo: TestInfo, mayFail: () => boolean): void {
  if (!holdsFor(testInfo, "crash")) return;
  const { _tracing } = testInfo as unknown as { _tracing: { maybeGenerateNextTraceRecordingPath(): unknown } };
  const choose = _tracing.maybeGenerateNextTraceRecordingPath.bind(_tracing);
  _tracing.maybeGenerateNextTraceRecordingPath = () => {
    const { status } = testInfo;
    // No test expects this status.
    if (mayFail()) testInfo.status = "interrupted";
    const path = choose();
    testInfo.status = status;
    return path;
  };
}
