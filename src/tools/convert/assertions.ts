/** Turns what two runs saw change in a step into the assertions that both bear out. */
import type { Change } from "./facts.ts";
import type { Step } from "./visit.ts";
import { covers, merge, withoutNumbers } from "./wildcards.ts";

const PER_FACT = 2;
const PER_STEP = 4;

/** The forms of the entries that count on by themselves while nobody acts. */
export function tickingIn(pauses: Step["changes"][]): Set<string> {
  const forms = pauses.flatMap((changes) =>
    [...changes].flatMap(([key, { before, added }]) => {
      const earlier = before?.entries.map(withoutNumbers) ?? [];
      return added.map(withoutNumbers).flatMap((form) => (earlier.includes(form) ? `${key}\n${form}` : []));
    }),
  );
  return new Set(forms);
}

/** What one run saw in a step and the other only in the next was slow to come. It belongs to the earlier in both. */
export function withLateChanges(steps: [Step, Step][]): [Step, Step][] {
  const copy = (step: Step) => ({ ...step, changes: new Map(step.changes) });
  const pairs = steps.map(([first, second]): [Step, Step] => [copy(first), copy(second)]);
  const claim = (quick: Step, slow: Step, next?: Step) => {
    for (const [key, change] of quick.changes) {
      const [own = [], late] = [slow.changes.get(key)?.added, next?.changes.get(key)];
      const moved = change.added.filter((entry) => late?.added.includes(entry) && !own.includes(entry));
      if (!late || moved.length === 0) continue;
      slow.changes.set(key, { ...change, added: [...own, ...moved] });
      next?.changes.set(key, { ...late, added: late.added.filter((entry) => !moved.includes(entry)) });
    }
  };
  for (const [index, [first, second]] of pairs.entries()) {
    claim(first, second, pairs[index + 1]?.[1]);
    claim(second, first, pairs[index + 1]?.[0]);
  }
  return pairs;
}

function assertionsOn(
  first: Change,
  { before, after, added, removed, locator }: Change,
  isTicking: (entry: string) => boolean,
): string[] {
  const agreed = added.flatMap((entry, index) => {
    if (isTicking(entry)) return [];
    if (first.added.includes(entry)) return entry;
    const other = first.added.length === added.length && !after.exact ? first.added[index] : undefined;
    return (other !== undefined && merge(other, entry)) || [];
  });
  // An assertion that held before the action says nothing about the action.
  const heldBefore = (entry: string) =>
    before?.text !== undefined && entry !== after.text
      ? covers(entry, before.text, true)
      : before?.entries.some((earlier) => covers(entry, earlier));
  const lines = agreed.filter((entry) => !heldBefore(entry)).flatMap((entry) => after.has(entry, locator) ?? []);
  if (added.length + first.added.length > 0) return lines;
  // What went may have differed, as the title of the only tray does if it counts.
  const gone = first.removed.map((entry) => first.after.lacks?.(entry));
  const lacking = removed.flatMap((entry) => after.lacks?.(entry) ?? []);
  return lacking.filter((line) => gone.includes(line)).slice(0, 1);
}

export function assertionsOf(
  first: Step,
  second: Step,
  ticking: Set<string>,
  wanted = (_key: string) => true,
): string[] {
  const groups = [...second.changes].map(([key, change]) => {
    const earlier = wanted(key) && first.changes.get(key);
    const lines = earlier
      ? assertionsOn(earlier, change, (entry) => ticking.has(`${key}\n${withoutNumbers(entry)}`))
      : [];
    // A body's last lines tell how it came out. An action's first tells what was heard.
    if (key === "log") return second.action ? lines.slice(0, 1) : lines.slice(-PER_STEP);
    return lines.slice(0, PER_FACT);
  });
  // One assertion on each thing that changed comes before a second on any.
  const chosen = [...groups.flatMap((lines) => lines.slice(0, 1)), ...groups.flatMap((lines) => lines.slice(1))];
  return [...new Set(groups.flat())].filter((line) => chosen.slice(0, PER_STEP).includes(line));
}
