import { stripVTControlCharacters } from "node:util";
import { type State, TIMELINE_LIMIT, type TimelineEntry, type Update } from "./state.ts";

const BATCH_MS = 20;

/** Sends the parts of the state that have changed, a few changes at a time. */
export class Publisher {
  readonly #sent = new Map<string, string>();
  #timeline: TimelineEntry[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly read: () => Partial<State>,
    private readonly send: (update: Update) => void,
  ) {}

  readonly changed = (): void => {
    this.#timer ??= setTimeout(() => this.flush(), BATCH_MS);
  };

  log(entry: TimelineEntry): void {
    this.#timeline.push({ ...entry, text: stripVTControlCharacters(entry.text) });
    this.changed();
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const changes = Object.entries(this.read()).filter(([name, value]) => {
      const [before, now] = [this.#sent.get(name), JSON.stringify(value)];
      this.#sent.set(name, now);
      return before !== now;
    });
    const timeline = this.#timeline.splice(0).slice(-TIMELINE_LIMIT);
    if (changes.length + timeline.length > 0) this.send({ state: Object.fromEntries(changes), timeline });
  }
}
