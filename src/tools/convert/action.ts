import type { Control } from "./in-page.ts";
import type { Stage } from "./surfaces.ts";

/** Something that a person could do. It can be done again in another launch of the app. */
export interface Action {
  /** The call in a script. */
  source: string;
  /** A call that has to come first. `run` makes both. */
  first?: string;
  /** For one that follows from another: what tells it from the first with this source. */
  occasion?: string;
  run(stage: Stage): Promise<unknown>;
  /** Tries a guess in a way that leaves no trace if nothing listens. */
  probe?(stage: Stage): Promise<unknown>;
  /** It sets a value that a later action may use, so it stays in a draft though nothing else changes. */
  isInput?: boolean;
  /** Nothing says that the app cares for it, so it stays in a draft only if the app reacts and goes on. */
  isGuess?: boolean;
  /** Its label suggests that it closes the window or quits. */
  ends?: "close" | "quit";
  /** Which of its answers a dialog or a context menu gets. By default the one that does most. */
  choice?: number;
  /** What it works, and the source of that page. */
  on?: { control: Control; surface: string };
}

export function nameOf({ source, occasion }: Action): string {
  return occasion ? `${source} ${occasion}` : source;
}

export function endingOf(label: string): Action["ends"] {
  if (/\b(quit|exit)\b(?! full)/i.test(label)) return "quit";
  return /^\W*(done|close|finish)(\W*(close|window|btn|button))*$|^[×✕✖x]$/i.test(label) ? "close" : undefined;
}
