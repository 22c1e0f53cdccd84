/** What the review's command and its page share. */
import type { BaselineView } from "../drive/state.ts";

export type Verdict = "approved" | "rejected";

export interface ReviewItem extends Omit<BaselineView, "approved"> {
  name: string;
  platform: string;
  warnings: string[];
  verdict?: Verdict;
}

export interface ReviewCommands {
  /** `seen` is the verdict that the tab has on show. */
  decide(index: number, verdict: Verdict, seen: Verdict | null): void;
  quit(): void;
}
