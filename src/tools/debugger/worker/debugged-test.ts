/** A Playwright test under the debugger, in its worker. */
import { connect } from "node:net";
import type { TestInfo } from "@playwright/test";
import {
  App,
  Dialog,
  isLocator,
  makesSteps,
  peerOn,
  setClockStopped,
  withoutSteps,
  wrapSteps,
} from "../../../../driver/internal.ts";
import type { DebugPlan } from "../../../plan/link.ts";
import { TAGS } from "../../../plan/marks.ts";
import { handlerOf } from "../../../plan/peer.ts";
import { testControls } from "../../../playwright/debug.ts";
import { callers, isUsersCode } from "../../../test/callers.ts";
import type { Debugged, StepOptions } from "../../../test/debug/current.ts";
import { Pictures } from "../../drive/pictures.ts";
import { Publisher } from "../../drive/publisher.ts";
import type { Recorder } from "../../drive/recorder.ts";
import type { Handlers, State, Step, StepCommands } from "../../drive/state.ts";
import { BY_HAND } from "../choice.ts";
import { failureText } from "../failure-text.ts";
import { Apps } from "./apps.ts";
import { Stepper, type Turn } from "./stepper.ts";
import { TestSource } from "./test-source.ts";
import { watchWait } from "./waiting.ts";

export class DebuggedTest implements Debugged {
  readonly #socket;
  readonly #publisher: Publisher;
  readonly #stepper: Stepper;
  readonly #source: TestSource;
  readonly #pictures: Pictures | undefined;
  readonly #apps: Apps;
  readonly #unwrap: () => void;
  #errors: string[] = [];
  #hasStoppedAtEnd = false;
  #byHand: { recorder: Recorder; instructions(): string[] } | undefined;

  constructor(
    private readonly testInfo: TestInfo,
    plan: DebugPlan,
  ) {
    const controls = testControls(testInfo);
    this.#socket = connect(plan.worker).once("close", () => this.#stepper.end());
    const peer = peerOn(this.#socket);
    peer.onCommand = (name, args) => this.#command(name, args);
    this.#publisher = new Publisher(
      () => this.#state(),
      (update) => peer.update(update),
    );
    this.#pictures = plan.pictures ? new Pictures(plan.pictures) : undefined;
    this.#source = new TestSource(testInfo);
    this.#stepper = new Stepper(
      {
        prepare: (turn, pausing) => this.#prepare(turn, pausing),
        hasNewFailure: () => this.#noteErrors(),
        onChange: this.#publisher.changed,
        onHolding(holding) {
          setClockStopped(holding);
          controls.ignoreTimeouts(holding);
        },
      },
      plan.until,
    );
    this.#apps = new Apps(this.#stepper, this.#publisher, this.#pictures);
    this.#unwrap = wrapSteps(async (title, run, subject) => {
      const result = await this.step({ title, subject, urgent: subject instanceof Dialog }, run);
      if (result instanceof App) this.#apps.add(result);
      return result;
    });
    controls.afterTestFunction(() => this.#atEnd());
    const { tags } = testInfo;
    if (!tags.includes(BY_HAND)) peer.update({ state: { source: this.#source.view(!tags.includes(TAGS.automated)) } });
  }

  step<T>(options: StepOptions, run: () => Promise<T>): Promise<T> {
    const places = makesSteps() ? callers().filter(isUsersCode) : [];
    if (places.length === 0) return run();
    return this.#run(
      { ...options, step: { title: options.title, ...this.#source.locate(places), state: "waiting" } },
      run,
    );
  }

  runnerStep<T>(title: string, run: () => Promise<T>): Promise<T> {
    const open = this.#stepper.turns.find(({ asserts, step }) => asserts && /waiting|running/.test(step.state));
    // The runner looks for these too, but cannot see one that the debugger holds back.
    if (open) throw new Error(`The script ended before this had: ${open.step.title}. Is an await missing?`);
    return this.#run({ title, step: { title, lines: [], state: "waiting" } }, run);
  }

  instant<T>(title: string, run: () => T): T {
    const places = makesSteps() ? callers().filter(isUsersCode) : [];
    if (places.length === 0) return run();
    const step: Step = {
      title,
      ...this.#source.locate(places),
      state: "failed",
      windows: this.#kept(this.#apps.inspector()?.windows),
    };
    const errors = this.testInfo.errors.length;
    this.#stepper.note({ step });
    const result = run();
    const end = (held: boolean) => {
      step.state = held && this.testInfo.errors.length === errors ? "passed" : "failed";
      this.#publisher.changed();
    };
    // A matcher of the user's own may wait after all.
    if (result instanceof Promise) {
      step.state = "running";
      result.then(
        () => end(true),
        () => end(false),
      );
    } else end(true);
    return result;
  }

  async stopOnFailure(error?: unknown): Promise<void> {
    if (this.#hasStoppedAtEnd || this.testInfo.expectedStatus === "skipped") return;
    this.#hasStoppedAtEnd = true;
    this.#noteErrors();
    if (error !== undefined) this.#errors = [...this.#errors, failureText(error)];
    if (this.testInfo.status === "timedOut") this.#failRunningSteps();
    this.#stepper.abandon();
    await this.#hold();
  }

  /** Leaves the app to the person for as long as the debugger runs. */
  async byHand(recorder: Recorder, instructions = (): string[] => []): Promise<void> {
    this.#byHand = { recorder, instructions };
    this.#apps.recordWith(recorder);
    this.#apps.onError = () => this.#noteErrors();
    await this.#hold();
  }

  close(): void {
    this.#unwrap();
    this.#publisher.flush();
    this.#socket.end();
  }

  async #run<T>(turn: Turn & StepOptions, run: () => Promise<T>): Promise<T> {
    const { step } = turn;
    const early = turn.listens ? withoutSteps(run) : undefined;
    early?.catch(() => {});
    await this.#stepper.wait(turn);
    if (step.state === "byHand") return undefined as T;
    this.#apps.personActed = false;
    this.#publisher.log({ time: Date.now(), kind: "step", text: step.source?.code || step.title });
    const [start, errors] = [performance.now(), this.testInfo.errors.length];
    const work = early ?? this.#attempt(turn, run);
    this.#stepper.track(work);
    const tell = (waits: string) => {
      if (step.state === "running") step.waits = waits;
      this.#publisher.changed();
    };
    const stopWatching = isLocator(turn.subject) ? watchWait(turn.subject, tell) : undefined;
    let state: Step["state"] = "failed";
    try {
      const result = await work;
      // A soft assertion fails without throwing.
      if (!turn.asserts || this.testInfo.errors.length === errors) state = "passed";
      return result;
    } finally {
      stopWatching?.();
      Object.assign(step, { state, waits: undefined, ms: Math.round(performance.now() - start) });
      // An assertion's moment is the one at which it held or gave up.
      if (turn.asserts && this.#pictures) await this.#picture(turn);
      this.#publisher.changed();
    }
  }

  /** Playwright's timeouts cannot be stopped, so a call that was waiting during a pause gets its time anew. */
  async #attempt<T>(turn: Turn & StepOptions, run: () => Promise<T>): Promise<T> {
    for (const stepper = this.#stepper; ; ) {
      const pauses = stepper.pauses;
      try {
        return await withoutSteps(run);
      } catch (error) {
        if (!turn.repeatable?.(error) || stepper.pauses === pauses || this.#socket.closed) throw error;
        await stepper.unpaused();
      }
    }
  }

  /** The test's timeout says nothing of the step that has used up the time. */
  #failRunningSteps(): void {
    for (const { step } of this.#stepper.turns.filter(({ step }) => step.state === "running")) {
      const { title, waits, source } = step;
      const parts = [`This step had not ended: ${title}`, waits, source && `\nat ${source.file}:${source.line}`];
      this.#errors = [...this.#errors, parts.filter(Boolean).join("\n")];
      Object.assign(step, { state: "failed", waits: undefined });
    }
  }

  #hold(): Promise<void> {
    return this.#stepper.wait({ step: { title: "", lines: [], state: "waiting" }, stops: true, unlisted: true });
  }

  async #atEnd(): Promise<void> {
    const { status, expectedStatus } = this.testInfo;
    await this.#apps.flushFaults();
    if (status !== expectedStatus || this.#apps.errors().length > 0) await this.stopOnFailure();
    else if (this.#stepper.next) this.#stepper.abandon();
  }

  async #prepare(turn: Turn, pausing: boolean): Promise<void> {
    const inspector = this.#apps.inspector(turn.subject);
    if (pausing) await inspector?.settle();
    if (pausing || (this.#pictures && !turn.asserts))
      await Promise.all([this.#picture(turn), pausing && inspector?.readNative()]);
  }

  async #picture({ step, subject }: Turn): Promise<void> {
    step.windows = this.#kept(await this.#apps.inspector(subject)?.look(subject));
  }

  #kept(windows: Step["windows"]): Step["windows"] {
    for (const { picture } of windows ?? []) if (picture) this.#pictures?.keep(picture);
    return this.#pictures && windows;
  }

  /** Takes in the errors so far, and says whether there is a new one. */
  #noteErrors(): boolean {
    const all = [...this.testInfo.errors, ...this.#apps.errors()];
    const fresh = all.map(failureText).filter((text) => !this.#errors.includes(text));
    if (this.#hasStoppedAtEnd && this.#errors.length > 0) return false;
    this.#errors = [...this.#errors, ...fresh];
    return fresh.length > 0;
  }

  #state(): Partial<State> {
    const stepper = this.#stepper;
    const steps = stepper.turns.map(({ step }) => step);
    const busy = steps.length > 0 || this.#errors.length > 0 ? "running" : "starting";
    return {
      phase: stepper.paused ? (this.#byHand ? "byHand" : "paused") : busy,
      errors: this.#errors,
      steps,
      script: this.#byHand?.recorder.view() ?? null,
      instructions: this.#byHand?.instructions() ?? [],
      ...this.#apps.inspector()?.state(),
    };
  }

  readonly #moves: Handlers<StepCommands> = {
    step: () => this.#stepper.resume(() => true),
    continue: () => this.#stepper.resume(() => false),
    runTo: (line) => {
      const from = this.#stepper.next?.step.lines.at(-1) ?? 0;
      // The line may hold no step that can be waited before, and the runner's steps are on none.
      this.#stepper.resume(
        ({ lines, source }) => lines.includes(line) || (from < line && (!source || (lines.at(-1) ?? 0) > line)),
      );
    },
  };

  async #command(name: string, args: unknown[]): Promise<unknown> {
    try {
      const move = handlerOf(this.#moves, name);
      if (move && this.#byHand) throw new Error("There is no script to step through: the app is driven by hand.");
      return await (move ? move(...args) : this.#apps.perform(name, args));
    } finally {
      this.#publisher.flush();
    }
  }
}
