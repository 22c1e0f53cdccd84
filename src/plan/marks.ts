/** The tags and annotations of suite tests. The summary is made from these alone, so merged reports have it too. */
export const TAGS = { automated: "@automated", converted: "@converted", manual: "@manual" } as const;
export type Kind = keyof typeof TAGS;

export const MARKS = {
  id: "id",
  category: "category",
  caveat: "caveat",
  /** What another host would need to run a test that this one skipped. */
  needs: "needs",
  verdict: "verdict",
  /** A line with which a test that passed says that it skipped its checks. */
  loggedSkip: "logged a skip",
} as const;

export const NEEDS_SCRIPT = "needs a script";
