/** What the page and the terminal both read from the state. */
import type { State, Step, StepMark, TimelineEntry } from "./state.ts";

export function nextStep({ phase, steps }: State): Step | undefined {
  return phase === "paused" ? steps.find(({ state }) => state === "waiting") : undefined;
}

export function markOf(step: Step, steps: Step[]): StepMark {
  // By its code, because an edit moves its line.
  const placeOf = ({ source, title }: Step) => (source ? `${source.file}:${source.code}` : title);
  const place = placeOf(step);
  return { place, repeat: steps.filter((other) => placeOf(other) === place).indexOf(step) };
}

export function hasFailed({ outcome, errors }: State): boolean {
  return outcome ? outcome === "failed" : errors.length > 0;
}

export function statusOf(state: State): string {
  if (state.outcome) return { passed: "Passed", failed: "Failed", skipped: "Skipped" }[state.outcome];
  if (state.phase === "paused" && hasFailed(state)) return "Stopped on a failure";
  return { starting: "Starting", running: "Running", paused: "Paused", byHand: "By hand", ended: "Ended" }[state.phase];
}

/** The lines ahead that look as if they hold a step. Which really run is known only once they do. */
export function linesAhead(state: State): number[] {
  if (state.outcome || !state.source || (hasFailed(state) && !nextStep(state))) return [];
  const reached = Math.max(0, ...state.steps.flatMap(({ lines }) => lines.at(-1) ?? []));
  return state.source.stepLines.filter((line) => line > reached);
}

/** An "error" fails the test. A "warning" does not: a fault that `failOn` leaves out, a failed RPC, a logged error. */
export function troubleOf({ kind, text, fault }: TimelineEntry): "error" | "warning" | undefined {
  if (kind === "error") return "error";
  const failed = (kind === "rpc" && /^[^:]*: failure /.test(text)) || (kind === "page" && /^[^:]*: error: /.test(text));
  return fault || failed ? "warning" : undefined;
}
