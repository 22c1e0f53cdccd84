/** One run of a test's body in the app, as the driver sees it. It needs no test runner. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { after, listOf } from "../../../driver/internal.ts";
import type { Verdict } from "../app/index.ts";
import type { BodyEvent, Turn } from "../app/shapes.ts";
import type { Place, SuiteTest } from "./dialects.ts";
import { bodyError, callerIn, errorAt } from "./stack.ts";
import { inHost } from "./target.ts";

const LATE_MS = 2000;

export interface LogLine {
  text: string;
  place?: Place;
}

export class Body {
  readonly log: LogLine[] = [];
  readonly instructions: string[];
  /** The first failure, whether the body caught it or not. */
  failure?: Error;
  skipped?: string;
  ended = false;
  askedForVerdict = false;
  /** Whether the app went away first. */
  cutOff = false;
  onLog?: (line: LogLine) => void;

  readonly #turns: Turn[] = [];
  readonly #watchers = new Set<() => void>();
  #earlierWindows: Page[] = [];
  #urls: string[] = [];
  #run?: Promise<number>;
  #seen = 0;
  #givesStart = false;

  constructor(
    readonly app: App,
    readonly test: SuiteTest,
  ) {
    this.instructions = [...test.instructions];
  }

  get waitsFor(): Turn | undefined {
    return this.ended ? undefined : this.#turns[0];
  }

  /** Whether its outcome is known. */
  get over(): boolean {
    return this.ended || this.cutOff || this.failure !== undefined || this.skipped !== undefined;
  }

  /** Calls `run`, unless that has happened. */
  async begin(): Promise<void> {
    if (!this.#run) {
      const { index, title, raw, place, dialect } = this.test;
      if (!raw.run) throw errorAt(place, `The test "${this.test.id}" has no run function.`);
      this.#earlierWindows = this.app.windows();
      this.#run = inHost(this.app, (sdk, test, { suiteHost, suite }) => suiteHost.start(sdk, suite, ...test), [
        index,
        title,
        dialect === "manifest" ? raw.fields.id : raw.fields.name,
      ] as const);
      void this.#follow();
    }
    await this.#run;
  }

  /** Begins, and from now on gives Start whenever the body waits for it. */
  async start(): Promise<void> {
    this.#givesStart = true;
    await this.begin();
    this.#changed();
  }

  /**
   * Begins, and waits for the window of `playgroundRoute`, or else for the body's first window. Start is given only if
   * the window cannot appear without it, so that the caller can listen for what follows Start. Then call `start()`.
   */
  async playground(): Promise<Page> {
    const { app, test } = this;
    const route = test.playgroundRoute && `views://${test.playgroundRoute.replace(/[?#].*/, "")}`;
    const isOpen = () => this.#urls.some((url) => !route || url.startsWith(route));
    await this.begin();
    const shown = route
      ? app.window({ url: new RegExp(`^${route.replace(/[^\w]/g, "\\$&")}([?#]|$)`) })
      : (this.windows()[0] ?? app.waitForEvent("window"));
    void this.until(() => this.over || this.waitsFor === "start").then(() => {
      if (!this.over && !(route && isOpen())) this.#giveStart();
    });
    const never = this.until(() => this.over && !(this.ended && isOpen() && !this.failure && !this.skipped));
    const page = await Promise.race([shown, never.then(() => undefined)]);
    if (page) return page;
    const open = this.#urls.length > 0 ? ` Its webviews show: ${listOf(this.#urls)}.` : "";
    throw this.failure ?? this.error(`The test ended with no ${route ? `window on ${route}` : "window"} open.${open}`);
  }

  /** The open windows that have appeared since it began. */
  windows(): Page[] {
    return this.app.windows().filter((page) => !this.#earlierWindows.includes(page));
  }

  /** Closes those windows as a person would. */
  async closeWindows(): Promise<void> {
    for (const page of this.windows()) {
      if (page.isClosed()) continue;
      try {
        await this.app.browserWindow(page).close();
      } catch (error) {
        // The app may close its other windows with the first.
        if (!page.isClosed() && !this.over) throw error;
      }
    }
  }

  /** Answers what the body waits for. */
  async answer(verdict: Verdict): Promise<void> {
    this.#turns.shift();
    const run = (await this.#run) as number;
    const given = [run, verdict] as const;
    // It fails only if the app is gone, which #follow reports.
    await inHost(this.app, (_, given, { suiteHost }) => suiteHost.answer(...given), given).catch(() => {});
  }

  /** Waits until `holds()`, and says whether it came to that within `timeout`. */
  until(holds: () => boolean, timeout?: number): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (held: boolean) => {
        cancel?.();
        this.#watchers.delete(check);
        resolve(held);
      };
      const check = () => holds() && end(true);
      const cancel = timeout === undefined ? undefined : after(timeout, () => end(false));
      this.#watchers.add(check);
      check();
    });
  }

  /** Takes in everything that has happened in the app so far. */
  async catchUp(): Promise<void> {
    if (this.#run && !this.app.pendingDialog()) await this.#read(false);
  }

  /** After its end, gives what it has left running the time to fail an assertion. */
  async outlast(): Promise<void> {
    // The Kitchen Sink's dialects have no `assert`.
    if (!this.ended || this.test.dialect !== "manifest" || this.app.pendingDialog()) return;
    const ask = [(await this.#run) as number, LATE_MS] as const;
    await inHost(this.app, (_, ask, { suiteHost }) => suiteHost.outlast(...ask), ask).catch(() => {});
  }

  /** An error at the test's definition, with the last that the body logged. */
  error(message: string, name?: string): Error {
    const last = this.log.at(-1);
    return errorAt(this.test.place, last ? `${message}\nThe last line of its log: ${last.text}` : message, name);
  }

  #giveStart(): void {
    this.#givesStart = true;
    this.#changed();
  }

  // It reads on after the end, because a callback that the body left behind can still fail an assertion.
  async #follow(): Promise<void> {
    while (await this.#read(true));
  }

  async #read(wait: boolean): Promise<boolean> {
    const from = this.#seen;
    let alive = true;
    try {
      const ask = [(await this.#run) as number, from, wait] as const;
      const events = await inHost(this.app, (_, ask, { suiteHost }) => suiteHost.next(...ask), ask);
      for (const event of events.slice(this.#seen - from)) this.#take(event);
    } catch {
      alive = false;
      this.cutOff = !this.ended;
    }
    this.#changed();
    return alive;
  }

  #take(event: BodyEvent): void {
    this.#seen++;
    if ("urls" in event) this.#urls = event.urls;
    if (event.kind === "waiting" && event.turn === "verdict") this.askedForVerdict = true;
    if (event.kind === "log") {
      const line = { text: event.text, place: callerIn(event.stack) };
      this.log.push(line);
      this.onLog?.(line);
    } else if (event.kind === "instructions") this.instructions.push(...event.lines);
    else if (event.kind === "waiting") this.#turns.push(event.turn);
    else if (event.kind === "failed") this.failure ??= bodyError(event.error, this.test.place);
    else if (event.kind === "skipped") this.skipped ??= event.reason;
    else this.ended = true;
  }

  #changed(): void {
    while (this.#givesStart && this.waitsFor === "start") void this.answer({ action: "pass", notes: "" });
    for (const check of [...this.#watchers]) check();
  }
}
