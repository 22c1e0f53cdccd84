import { LOG_LIMIT, Log } from "../utils/log.ts";
import type { Events } from "./events.ts";
import type { FailOn, Fault, FaultError } from "./faults.ts";
import type { TimelineEntry } from "./types.ts";

const MAX_TEXT = 2000;
const MAX_FAULTS = 1000;
/** In characters. Each line counts as longer than it is, by what its entry takes. */
const TRANSCRIPT_SIZE = 32 * 1024 * 1024;
const LINE_OVERHEAD = 128;

/** A line of the main process's output, or a message in a page's console. */
export interface Printed {
  time: number;
  text: string;
  /** For a page's message: its webview, and its type as Playwright names it. */
  page?: { webviewId: number; type: string };
}

/** The logs that a script can assert on. */
type LogName = "output" | "RPC messages" | "notifications" | "shell calls" | "navigation events" | "download events";

const cut = (text: string) => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

/** What happened to an app, for reports and the debugger. */
export class Journal {
  readonly timeline = new Log<TimelineEntry>();
  /** All that the app and its pages have printed, uncut. */
  readonly transcript = new Log<Printed>(Number.POSITIVE_INFINITY, TRANSCRIPT_SIZE);
  readonly errors = new Log<FaultError>(100);
  /** All that went wrong, also what is only a note and what a test has taken. */
  readonly faults = new Log<Fault>(MAX_FAULTS);
  /** Where this run differs from what a person would see, and the faults that do not fail it. */
  readonly notes = new Set<string>();
  /** Each waits for the faults that a feature has on their way. */
  readonly pending = new Set<() => Promise<void>>();
  failOn: FailOn = [];
  readonly #logs = new Map<string, { dropped: number }>([["output", this.transcript]]);

  constructor(private readonly events: Events) {}

  add(kind: string, text: string, fault?: Fault["kind"]): void {
    const entry = { time: Date.now(), kind, text: cut(text), ...(fault && { fault }) };
    this.timeline.add(entry);
    this.events.emit("timeline", entry);
  }

  print(text: string, page?: Printed["page"]): void {
    this.transcript.add({ time: Date.now(), text, page }, text.length + LINE_OVERHEAD);
  }

  /** Makes a feature's log. */
  log<T>(name: LogName, capacity?: number): Log<T> {
    const log = new Log<T>(LOG_LIMIT, capacity);
    this.#logs.set(name, log);
    return log;
  }

  /** How many entries the log of this name no longer has. */
  dropped(name: string): number {
    return this.#logs.get(name)?.dropped ?? 0;
  }

  /** Waits until the faults of what has been done so far are here. */
  async flush(): Promise<void> {
    for (const wait of this.pending) await wait();
  }

  fails(kind: Fault["kind"]): boolean {
    return kind === "error" || this.failOn === "all" || this.failOn.includes(kind);
  }

  /** For a fault that is heard of in several ways, or again and again. */
  faultOnce(message: string, kind: Fault["kind"]): void {
    if (!this.faults.all().some((fault) => fault.message === cut(message))) this.fault(message, kind);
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
