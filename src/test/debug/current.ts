/** The test that is being debugged in this worker, as the code that makes its steps sees it. */

/** How a step waits for its turn. */
export interface Pausing {
  subject?: object;
  /** Goes before the steps that wait already, which cannot end without it. */
  urgent?: boolean;
  /** Pauses whatever the goal is. */
  stops?: boolean;
  /** A stop that is no step of the script's. */
  unlisted?: boolean;
  asserts?: boolean;
}

export interface StepOptions extends Pausing {
  title: string;
  /** It begins at once, so that it misses no event. Only its result is held back. */
  listens?: boolean;
  /** Whether it may run again after this error, if its timeout ran on during a pause. */
  repeatable?(error: unknown): boolean;
}

export interface Debugged {
  /** Runs a call of the script's as a step. What the driver and its fixtures call is none. */
  step<T>(options: StepOptions, run: () => Promise<T>): Promise<T>;
  /** Runs something that the runner does for the test as a step. */
  runnerStep<T>(title: string, run: () => Promise<T>): Promise<T>;
  /** Lists an assertion that does not wait, and so cannot be waited before. */
  instant<T>(title: string, run: () => T): T;
  /** Shows why the test fails, and keeps its app as it is until the person goes on. */
  stopOnFailure(error?: unknown): Promise<void>;
}

export let debugged: Debugged | undefined;

export function setDebugged(test: Debugged | undefined): void {
  debugged = test;
}
