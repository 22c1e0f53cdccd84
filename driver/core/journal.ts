import { Log } from "../utils/log.ts";
import type { Events } from "./events.ts";
import type { TimelineEntry } from "./types.ts";

const MAX_TEXT = 2000;

/** What happened to an app, for reports and the debugger. */
export class Journal {
  readonly timeline = new Log<TimelineEntry>();
  readonly errors = new Log<Error>(100);
  /** Where this run differs from what a person would see. */
  readonly notes = new Set<string>();

  constructor(private readonly events: Events) {}

  add(kind: string, text: string): void {
    const entry = { time: Date.now(), kind, text: text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text };
    this.timeline.add(entry);
    this.events.emit("timeline", entry);
  }

  /** Records something that must not pass unnoticed. */
  fault(error: Error | string): void {
    const fault = typeof error === "string" ? Object.assign(new Error(error), { stack: `Error: ${error}` }) : error;
    this.errors.add(fault);
    this.add("error", fault.message);
    this.events.emit("error", fault);
  }
}
