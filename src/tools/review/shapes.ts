/** What the review's command and its page share. */
import type { BaselineView } from "../drive/state.ts";

export type Verdict = "approved" | "rejected";

export interface ReviewItem extends Omit<BaselineView, "approved"> {
  name: string;
  platform: string;
  warning?: string;
  verdict?: Verdict;
}

export interface ReviewCommands {
  list(): ReviewItem[];
  decide(index: number, verdict: Verdict): ReviewItem[];
  quit(): void;
}
