/** Says what a run has verified of the suite, and what it has not. */
import type { TestCase } from "@playwright/test/reporter";
import { type Kind, MARKS, NEEDS_SCRIPT, TAGS } from "../plan/marks.ts";

const MAX_NAMED = 8;
const MAX_NOTES = 5;
const NOTE_WIDTH = 160;

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function markOf(test: TestCase, type: string): string | undefined {
  return (test.results.at(-1)?.annotations ?? test.annotations).find((mark) => mark.type === type)?.description;
}

function needsScript(test: TestCase): boolean {
  return test.annotations.some(({ description }) => description === NEEDS_SCRIPT);
}

function stateOf(test: TestCase): string {
  if (needsScript(test)) return "with no script";
  const outcome = test.outcome();
  if (outcome === "skipped") return test.expectedStatus === "skipped" ? "skipped" : "not run";
  if (outcome === "expected" && test.expectedStatus === "failed") return "failed as expected";
  return { expected: "passed", unexpected: "failed", flaky: "flaky" }[outcome];
}

function groupBy(tests: TestCase[], key: (test: TestCase) => string | undefined): [string, TestCase[]][] {
  const groups = new Map<string, TestCase[]>();
  for (const test of tests) {
    const name = key(test);
    if (name !== undefined) groups.set(name, [...(groups.get(name) ?? []), test]);
  }
  return [...groups];
}

function named(tests: TestCase[]): string {
  const ids = [...new Set(tests.map((test) => markOf(test, MARKS.id) ?? test.title))];
  const more = ids.length > MAX_NAMED ? ` and ${ids.length - MAX_NAMED} more` : "";
  return ids.slice(0, MAX_NAMED).join(", ") + more;
}

function whyUnverified(test: TestCase): string | undefined {
  const [needs, reason] = [markOf(test, MARKS.needs), markOf(test, "skip")];
  if (needs) return `needs ${needs}`;
  const unserved = test.results
    .at(-1)
    ?.errors.some(({ message }) => message?.includes("headless runtime cannot serve"));
  if (unserved) return "failed, and needs the native runtime";
  if (stateOf(test) === "skipped") return `skipped${reason ? ` (${reason})` : ""}`;
  return stateOf(test) === "passed" && markOf(test, MARKS.loggedSkip) ? "passed, but logged a skip" : undefined;
}

export function summarize(all: TestCase[]): string[] {
  const ofKind = (kind: Kind) => all.filter(({ tags }) => tags.includes(TAGS[kind]));
  const kinds = { automated: ofKind("automated"), converted: ofKind("converted"), "still manual": ofKind("manual") };
  const tests = Object.values(kinds).flat();
  if (tests.length === 0) return [];

  const lines = ["Suite"];
  for (const [label, some] of Object.entries(kinds)) {
    const states = groupBy(some, stateOf).map(([state, { length }]) => `${length} ${state}`);
    lines.push(`  ${some.length} ${label}${states.length > 0 ? `: ${states.join(", ")}` : ""}`);
  }
  const unscripted = tests.filter(needsScript);
  if (unscripted.length > 0) {
    lines.push(
      `Needs a script: ${named(unscripted)}`,
      '  Draft them with "electrobun-driver convert", or run them with "test --manual".',
    );
  }
  const unverified = groupBy(tests, whyUnverified).map(([why, some]) => `  ${why}: ${named(some)}`);
  return unverified.length > 0 ? [...lines, "Not verified on this host", ...unverified] : lines;
}

/** Notes fail nothing, so a run that passes must not end without a word of them. */
export function countNotes(tests: TestCase[]): string[] {
  const notesOf = (test: TestCase) =>
    (test.results.at(-1)?.annotations ?? []).flatMap(({ type, description }) => (type === "note" && description) || []);
  const noted = tests.filter((test) => notesOf(test).length > 0);
  const notes = [...new Set(noted.flatMap(notesOf))];
  if (notes.length === 0) return [];
  const lines = notes.slice(0, MAX_NOTES).map((note) => {
    const [first = ""] = note.split("\n");
    const text = first.length > NOTE_WIDTH ? `${first.slice(0, NOTE_WIDTH)}…` : first;
    const [test, ...others] = noted.filter((one) => notesOf(one).includes(note));
    return `  ${text} (${others.length > 0 ? counted(others.length + 1, "test") : named([test as TestCase])})`;
  });
  if (notes.length > MAX_NOTES) lines.push(`  and ${notes.length - MAX_NOTES} more, which are in the report`);
  return [`${counted(notes.length, "note")} in ${counted(noted.length, "test")}`, ...lines];
}
