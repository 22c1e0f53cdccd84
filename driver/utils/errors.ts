/** Wrong usage or set-up: something to fix before any test can say anything. The command exits with 2. */
export class SetupError extends Error {
  override name = "SetupError";
}

/** A wait that ran out of time. timeout-error.ts puts it under Playwright's class. */
export class TimeoutError extends Error {
  override name = "TimeoutError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Joins what is there, for a refusal that lists it. */
export function listOf(items: readonly string[], none = "nothing"): string {
  return items.length > 0 ? items.join(", ") : none;
}
