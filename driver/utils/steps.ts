/** Lets a test runner or a debugger see each hook as a step, and keeps the driver's own work out of their sight. */
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";

/** `subject` is the dialog or the locator that the step is about, if it has one. */
export type StepRunner = <T>(title: string, run: () => Promise<T>, subject?: object) => Promise<T>;

const runners = new Set<StepRunner>();
const hidden = new AsyncLocalStorage<"step" | "aside">();
const outermost = new AsyncResource("electrobun-driver");

/** Puts `runner` around every step, inside those added before it. Returns the function that removes it. */
export function wrapSteps(runner: StepRunner): () => void {
  runners.add(runner);
  return () => void runners.delete(runner);
}

/** Runs a hook as a step. What it calls in turn is part of it. */
export async function step<T>(title: string, run: () => T | Promise<T>, subject?: object): Promise<T> {
  if (hidden.getStore()) return run();
  const around = (inner: () => Promise<T>, runner: StepRunner) => () => runner(title, inner, subject);
  return [...runners].reduceRight(around, async () => withoutSteps(run))();
}

export function withoutSteps<T>(run: () => T): T {
  return hidden.run(hidden.getStore() ?? "step", run);
}

/** Whether a hook that is called now is a step. */
export function makesSteps(): boolean {
  return !hidden.getStore();
}

/** Runs a debugger's own calls. They are no steps, their timeouts run during a pause, and the app sees no script in them. */
export function aside<T>(run: () => T): T {
  return hidden.run("aside", run);
}

export function isAside(): boolean {
  return hidden.getStore() === "aside";
}

/** Runs the user's code from within the driver's, so that its steps are reported. */
export function asUser<T>(run: () => T): T {
  return outermost.runInAsyncScope(run);
}
