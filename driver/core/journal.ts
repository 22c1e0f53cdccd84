import { Log } from "../utils/log.ts";
import type { Events } from "./events.ts";
import type { FailOn, Fault, FaultError } from "./faults.ts";
import type { TimelineEntry } from "./types.ts";

const MAX_TEXT = 2000;
const MAX_FAULTS = 1000;

const cut = (text: string) => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

/** What happened to an app, for reports and the debugger. */
export class Journal {
  readonly timeline = new Log<TimelineEntry>();
  readonly errors = new Log<FaultError>(100);
  /** All that went wrong, also what is only a note and what a test has taken. */
  readonly faults = new Log<Fault>(MAX_FAULTS);
  /** Where this run differs from what a person would see, and the faults that do not fail it. */
  readonly notes = new Set<string>();
  /** Each waits for the faults that a feature has on their way. */
  readonly pending = new Set<() => Promise<void>>();
  failOn: FailOn = [];

  constructor(private readonly events: Events) {}

  add(kind: string, text: string, fault?: Fault["kind"]): void {
    const entry = { time: Date.now(), kind, text: cut(text), ...(fault && { fault }) };
    this.timeline.add(entry);
    this.events.emit("timeline", entry);
  }

  /** Waits until the faults of what has been done so far are here. */
  async flush(): Promise<void> {
    for (const wait of this.pending) await wait();
  }

  fails(kind: Fault["kind"]): boolean {
    return kind === "error" || this.failOn === "all" || this.failOn.includes(kind);
  }

  /** Records something that must not pass unnoticed: as an error, or as a note if `failOn` leaves its kind out. */
  fault(error: Error | string, kind: Fault["kind"] = "error"): void {
    const fault = typeof error === "string" ? Object.assign(new Error(error), { stack: `Error: ${error}` }) : error;
    Object.defineProperty(fault, "kind", { value: kind, configurable: true });
    const [fails, message] = [this.fails(kind), cut(fault.message)];
    this.faults.add({ kind, message, fails });
    if (fails) this.errors.add(fault as FaultError);
    else if (this.notes.size < MAX_FAULTS) this.notes.add(message);
    this.add(fails ? "error" : "note", message, kind);
    if (fails) this.events.emit("error", fault);
  }
}
