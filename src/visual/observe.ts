import type { CaptureOptions, Layered, Picture, Shot, Target } from "../../driver/internal.ts";
import { watch } from "../../driver/internal.ts";
import { type CompareOptions, type Comparison, compare } from "./compare.ts";

/** What to wait for: a picture that matches the baseline, a steady one that does not, or any steady one. */
export type Goal = "match" | "differ" | "steady";

export interface Observation {
  shot: Shot;
  /** Against the baseline, if there is one. */
  comparison?: Comparison;
  /** Set if the last two shots were not alike. */
  motion?: { previous: Picture; comparison: Comparison };
}

/** Watches `target` until it reaches `goal` or the time is up, and returns what was seen last. */
export async function observe(
  app: Layered,
  target: Target,
  baseline: Picture | undefined,
  goal: Goal,
  options: CaptureOptions & CompareOptions,
): Promise<Observation> {
  let last: Observation | undefined;
  await watch(app, target, options, async (shot) => {
    const previous = last?.shot.picture;
    const comparison = baseline && (await compare(baseline, shot.picture, options));
    last = { shot, comparison };
    if (goal === "match" && comparison?.pass) return true;
    if (!previous) return false;
    const step = await compare(previous, shot.picture, options);
    if (!step.pass) last.motion = { previous, comparison: step };
    return step.pass && (goal === "steady" || (goal === "differ" && !comparison?.pass));
  });
  return last as Observation;
}
