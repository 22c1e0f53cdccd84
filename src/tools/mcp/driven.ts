/** One app in a client's hands: the debugger's inspector, hand and recorder on it, and what the client has been told. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contextOfApp, Log, notYet } from "../../../driver/internal.ts";
import { Hand } from "../drive/hand.ts";
import { Inspector } from "../drive/inspector.ts";
import { Recorder, type RecorderSetup } from "../drive/recorder.ts";
import { type Send, TIMELINE_LIMIT, type TimelineEntry } from "../drive/state.ts";
import { troubleOf } from "../drive/summary.ts";
import { Prompts } from "./prompts.ts";
import { pagesOf } from "./refs.ts";
import type { Reply } from "./reply.ts";
import { changesText, questionText, type Sight, see, sightText } from "./sight.ts";

/** How long a reply waits for requests that the app has not answered, and for webviews that have no page yet. */
const BUSY_MS = 3000;
const MOST_EVENTS = 20;
/** What leaves no trace in a snapshot. */
const UNSEEN_KINDS = ["shell", "clipboard", "command", "updater"];

export const entryText = ({ kind, text, fault }: TimelineEntry) =>
  `${kind === "console" ? "main" : kind}${fault && fault !== kind ? ` (${fault})` : ""}: ${text}`;

export class Driven {
  readonly recorder: Recorder;
  readonly prompts: Prompts;
  readonly timeline = new Log<TimelineEntry>(TIMELINE_LIMIT);
  /** The debugger's commands. */
  readonly send: Send;
  readonly #inspector: Inspector;
  readonly #news = new Log<TimelineEntry>(MOST_EVENTS);
  #told: Sight = new Map();
  /** The RPC requests since the last reply that have no response. */
  #requests = 0;

  constructor(
    readonly app: App,
    setup: Omit<RecorderSetup, "page">,
  ) {
    let [first] = app.windows();
    this.recorder = new Recorder(app, { ...setup, page: () => first });
    this.recorder.setRecording(true);
    this.prompts = new Prompts(this.recorder);
    const hand = Object.assign(new Hand(app, () => {}), { recorder: this.recorder });
    this.send = (name, ...args) => hand.perform(name, args) as never;
    const log = (entry: TimelineEntry) => {
      this.timeline.add(entry);
      const isRepeat = this.#news.all().some(({ text }) => text === entry.text);
      if ((troubleOf(entry) && !isRepeat) || UNSEEN_KINDS.includes(entry.kind)) this.#news.add(entry);
    };
    this.#inspector = new Inspector(app, { publisher: { log, changed() {} }, subject() {}, mayLook: () => false });
    const watch = (page: Page) => this.prompts.watch(page);
    pagesOf(app).forEach(watch);
    app.on("window", (page) => (first ??= page));
    app.on("window", watch).on("webview", watch);
    if (!app.info.hasAgent) return;
    const early = app.pendingDialog();
    // With a listener, a dialog stays open until it is answered.
    app.on("dialog", (dialog) => dialog === early || this.recorder.opened("dialog", dialog));
    app.on("rpc", ({ type }) => {
      this.#requests = Math.max(0, this.#requests + { request: 1, response: -1, message: 0 }[type]);
    });
  }

  get gone(): string | undefined {
    return this.#inspector.gone;
  }

  get question(): string[] {
    return questionText(this.app, this.prompts);
  }

  /** Throws where a person could not use the app either. */
  requireFree(): void {
    if (this.gone) throw new Error("The app has ended. Call launch.");
    if (this.question.length > 0) throw new Error("A dialog is open. Call answer_dialog first.");
  }

  /** Waits until the app shows something, for an app that has just started. */
  async shown(timeout: number): Promise<void> {
    const { life } = contextOfApp(this.app);
    const isShown = () => this.app.windows().length > 0 || this.question.length > 0;
    await life.until(() => isShown() || notYet(""), { timeout, poll: 100 }).catch(() => {});
  }

  /** Everything, or with `changes` only what the client has not been told. */
  async report(what: "all" | "changes", settle = true): Promise<Reply> {
    const isBusy = settle && !(await this.#settle());
    await this.#inspector.readNative();
    const before = this.#told;
    const look = (frozen?: Sight) => see(this.app, this.#inspector.state().native, frozen);
    const fresh = this.gone ? new Map() : this.prompts.dialog ? undefined : await this.prompts.unlessAsked(look());
    this.#told = fresh ?? (await look(before));
    const { question, gone } = this;
    const seen = what === "all" ? sightText(this.#told) : changesText(before, this.#told);
    const data = [...question, ...(gone ? [gone] : []), ...this.#news.take().map(entryText), ...seen];
    const said = [
      gone && "The app has ended. Call launch to start it again.",
      question.length > 0 && "A dialog is open: call answer_dialog.",
      isBusy && "The app is still at work: call wait_for or snapshot to see the result.",
      data.length === 0 && (what === "all" ? "The app shows nothing." : "Nothing has changed so far."),
    ];
    return { said: said.filter(Boolean).join(" "), data };
  }

  /** Says whether the app has come to rest. */
  async #settle(): Promise<boolean> {
    const { life, scene } = contextOfApp(this.app);
    const isAtRest = () =>
      this.question.length > 0 ||
      (this.#requests === 0 && [...scene.webviews.values()].every(({ shown, url }) => shown || !url));
    await this.#inspector.settle();
    if (!isAtRest()) {
      await life.until(() => isAtRest() || notYet(""), { timeout: BUSY_MS, poll: 50 }).catch(() => {});
      await this.#inspector.settle();
    }
    const loads = pagesOf(this.app).map((page) => page.waitForLoadState("load", { timeout: BUSY_MS }));
    await this.prompts.unlessAsked(Promise.allSettled(loads));
    const rests = life.ended || isAtRest();
    if (this.question.length === 0) this.#requests = 0;
    return rests;
  }
}
