/** One launch of a test, in which actions are done and their effects are noted. */
import { setTimeout as delay } from "node:timers/promises";
import type { Page } from "playwright-core";
import { type App, electrobun, type LaunchOptions } from "../../../driver/index.ts";
import { contextOfApp, messageOf } from "../../../driver/internal.ts";
import { Body } from "../../suite/catalog/body.ts";
import { unmetCaveats } from "../../suite/catalog/caveats.ts";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import { quote } from "../drive/script/literal.ts";
import type { Action } from "./action.ts";
import { readableLocator } from "./controls.ts";
import { type Change, changesBetween, type Facts } from "./facts.ts";
import { countMutations, timeLeft } from "./in-page.ts";
import { logFact, nativeFacts } from "./native-facts.ts";
import { pageFacts } from "./page-facts.ts";
import { type Prompt, Prompts } from "./prompts.ts";
import { readSurfaces, type Surface } from "./surfaces.ts";
import { generalize, withRepeats } from "./wildcards.ts";

export interface Step {
  /** None for the opening, and for the pause before the picture. */
  action?: Action;
  prompts: Prompt[];
  changes: Map<string, Change>;
  /** What changed by itself afterwards, if the action seemed to start something. */
  ticks?: Map<string, Change>;
  /** What the page's timers went on to do, such as taking a notice away. */
  delayed?: Step;
  /** The RPC requests that were answered in it. */
  answered: string[];
  /** Whether anything at all happened, be it only a style or an RPC message. */
  stirred: boolean;
  ending?: "close" | "quit";
}

/** This host cannot verify the test, so there is nothing to record. */
export class Skipped extends Error {}

/** Nothing says when an app has done all that it is going to, so a step ends after a quiet spell. */
const QUIET_MS = { first: 300, again: 50 };
const STARTS = /\b(start|begin|play|resume)\b/i;
const STEP_MS = 3000;
const QUIT_MS = 10_000;
export const OPEN_MS = 20_000;
/** For a body that needs nobody, such as one that opens and closes windows. It stays below `STUCK_MS`. */
const END_MS = 35_000;
/** Reading a page or a main process that spins has no limit of its own. */
const STUCK_MS = 45_000;

export class Visit {
  readonly body: Body;
  readonly began = Date.now();
  page?: Page;
  surfaces: Surface[] = [];
  #facts: Facts = new Map();
  #exited = false;
  #openRequests = 0;
  #answered: string[] = [];
  #events = 0;
  #stuck = false;
  /** What is wrong before any action. No draft can avoid that, so it is written all the same, and fails. */
  #inherent: string[] = [];
  readonly #prompts: Prompts;
  readonly #watchdog = setTimeout(() => {
    this.#stuck = true;
    void this.app.close();
  }, STUCK_MS);

  private constructor(
    readonly app: App,
    test: SuiteTest,
    private readonly folders: string[],
  ) {
    this.body = new Body(app, test);
    this.#prompts = new Prompts(app);
    app.setDefaultTimeout(OPEN_MS);
    app.on("close", () => (this.#exited = true));
    app.on("timeline", () => this.#events++);
    app.on("rpc", ({ type, method }) => {
      this.#openRequests += { request: 1, response: -1, message: 0 }[type];
      if (type === "response") this.#answered.push(method);
    });
  }

  static async launch(test: SuiteTest, options: LaunchOptions): Promise<Visit> {
    const app = await electrobun.launch(options);
    return new Visit(app, test, [app.info.userDataDir ?? [], options.app].flat());
  }

  get ending(): Step["ending"] {
    return this.#exited || this.body.cutOff ? "quit" : this.page?.isClosed() ? "close" : undefined;
  }

  /** Starts the test. `like` is the same step of an earlier visit. */
  async open(withPage: boolean, like?: Step): Promise<Step> {
    const { app, body } = this;
    const [unmet] = unmetCaveats(body.test.platformCaveats, { platform: process.platform, ...app.info });
    if (unmet) throw new Skipped(`It needs ${unmet.needs}.`);
    const start = async () => {
      const deadline = Date.now() + END_MS;
      if (withPage) this.page = await this.#playground();
      await body.start();
      if (this.page) await this.page.waitForLoadState("load", { timeout: OPEN_MS });
      else await body.until(() => body.over || body.waitsFor === "verdict", Math.max(0, deadline - Date.now()));
    };
    return this.#step(undefined, start, like);
  }

  async perform(action: Action, like?: Step, run = action.run): Promise<Step> {
    let step = await this.#step(action, () => run({ app: this.app, page: this.page as Page }), like);
    const left = this.page && !step.ending ? await timeLeft(this.page).catch(() => 0) : 0;
    if (left > 0) {
      const delayed = await this.#step(undefined, () => delay(left), like?.delayed);
      step = { ...step, delayed, ending: delayed.ending, stirred: step.stirred || delayed.stirred };
    }
    if (like || step.ending || !STARTS.test(action.on?.control.label ?? "")) return step;
    // A later action may stop it, before the pause at the end could show that it ticks.
    await this.pause();
    return { ...step, ticks: (await this.pause()).changes };
  }

  /** Does nothing for over a second, which shows what is slow and what ticks. */
  pause(like?: Step): Promise<Step> {
    return this.#step(undefined, () => delay(like ? 0 : 1000), like);
  }

  close(): Promise<void> {
    clearTimeout(this.#watchdog);
    return this.app.close();
  }

  async #playground(): Promise<Page | undefined> {
    const { body } = this;
    if (body.test.playgroundRoute) return body.playground();
    const never = body.until(() => body.waitsFor === "verdict").then(() => body.until(() => false, STEP_MS));
    return Promise.race([body.playground().catch(() => undefined), never.then(() => undefined)]);
  }

  async #step(action: Action | undefined, run: () => Promise<unknown>, like?: Step): Promise<Step> {
    this.#watchdog.refresh();
    const before = this.#facts;
    const mark = await this.#activity();
    const prompts = this.#prompts.begin(action?.choice);
    this.#openRequests = 0;
    this.#answered = [];
    const [ran] = await Promise.allSettled([run()]);
    const mayEnd = like ? like.ending : action?.ends;
    const isComplete = () => {
      if (this.ending || mayEnd || !like) return Boolean(this.ending) || !mayEnd;
      const changes = changesBetween(before, this.#facts);
      return prompts.length >= like.prompts.length && [...like.changes.keys()].every((key) => changes.has(key));
    };
    await this.#settle(like ? QUIET_MS.again : QUIET_MS.first, mayEnd === "quit" ? QUIT_MS : STEP_MS, isComplete);

    await contextOfApp(this.app).journal.flush();
    const { ending } = this;
    if (before.size === 0)
      this.#inherent = this.app.faults().flatMap(({ kind, message }) => (kind === "error" ? [] : message));
    this.#throwFault();
    if (ran.status === "rejected" && !ending) throw ran.reason;
    for (const { texts } of prompts)
      for (const [name, text] of Object.entries(texts)) texts[name] = this.generalize(text);
    const changes = changesBetween(before, this.#facts);
    if (action?.isInput) changes.delete(`value of ${action.on?.control.css}`);
    for (const change of changes.values()) {
      const { css } = change.after;
      if (css)
        change.locator = `page.${await readableLocator(this.page as Page, css).catch(() => `locator(${quote(css)})`)}`;
    }
    const stirred = changes.size > 0 || mark !== (await this.#activity());
    return { action, prompts, changes, answered: [...this.#answered], stirred, ending };
  }

  #throwFault(): void {
    const { body, app } = this;
    if (this.#stuck) throw new Error(`The app did not respond for ${STUCK_MS / 1000} seconds.`);
    if (body.skipped !== undefined) throw new Skipped(`It skips: ${body.skipped}`);
    const caused = app.faults().find(({ fails, message }) => fails && !this.#inherent.includes(message));
    const fault = body.failure ?? (caused && new Error(caused.message)) ?? this.#prompts.failure;
    if (fault && /headless runtime cannot serve/.test(messageOf(fault))) throw new Skipped(messageOf(fault));
    if (fault) throw fault;
  }

  /** Reads the facts once the app is quiet and they are complete, or else at the limit. */
  async #settle(quiet: number, limit: number, isComplete: () => boolean): Promise<void> {
    const deadline = Date.now() + limit;
    for (let last = await this.#activity(); Date.now() < deadline; ) {
      await delay(quiet);
      const now = await this.#activity();
      if (now === last && (this.#openRequests <= 0 || this.ending)) {
        // A page that is navigating or closing cannot be read, and the next round will tell which it was.
        const [read] = await Promise.allSettled([this.#read()]);
        if (read.status === "fulfilled" && isComplete()) return;
      }
      last = now;
    }
    await this.#read().catch((error) => {
      this.#throwFault();
      if (!this.ending) throw error;
    });
  }

  async #activity(): Promise<string> {
    await this.body.catchUp();
    const mutations = this.page && (await countMutations(this.page).catch(() => "gone"));
    return `${this.#events} ${this.body.log.length} ${mutations}`;
  }

  async #read(): Promise<void> {
    if (this.ending === "quit") return;
    const page = this.ending ? undefined : this.page;
    const surfaces = page ? await readSurfaces({ app: this.app, page }) : [];
    const facts = new Map([
      ...(await nativeFacts(this.app, page)),
      ...pageFacts(surfaces),
      ["log", logFact(this.body.log.map(({ text }) => text))],
    ]);
    for (const fact of facts.values()) {
      if (!fact.exact) fact.entries = fact.entries.map((entry) => this.generalize(entry));
      if (fact.text !== undefined) fact.entries = withRepeats(fact.entries);
    }
    [this.#facts, this.surfaces] = [facts, surfaces];
  }

  generalize(text: string): string {
    return generalize(text, this.folders);
  }
}
