/** What is true of an app at one moment, and what has changed between two. */

/** One thing that a script can assert on. */
export interface Fact {
  /** Its value, or the lines or items that it has. */
  entries: string[];
  /** The entries are source, and take no wildcards. */
  exact?: boolean;
  /** It counts only when it changes, and not when it first appears. */
  isState?: boolean;
  /** All of its text, if the assertion looks for a part of that. */
  text?: string;
  /** The element that it is about. The assertion gets a readable locator for it. */
  css?: string;
  /** The assertion that it has this entry, or that it no longer does. */
  has(entry: string, locator: string): string | undefined;
  lacks?(entry: string): string | undefined;
}

/** By a key that is the same in every run, and in the order of their worth as evidence. */
export type Facts = Map<string, Fact>;

export interface Change {
  before?: Fact;
  after: Fact;
  added: string[];
  removed: string[];
  locator: string;
}

export function changesBetween(earlier: Facts, later: Facts): Map<string, Change> {
  const changes = new Map<string, Change>();
  const without = (a?: Fact, b?: Fact) => [...new Set(a?.entries)].filter((entry) => !b?.entries.includes(entry));
  for (const [key, after] of later) {
    const before = earlier.get(key);
    if (after.isState && !before?.entries.length) continue;
    const [added, removed] = [without(after, before), without(before, after)];
    if (added.length + removed.length > 0) changes.set(key, { before, after, added, removed, locator: "" });
  }
  return changes;
}
