/** The apps that a test has launched, each with what shows it and what uses it. */

import type { App } from "../../../../driver/index.ts";
import { appOf, aside, contextOfApp, Dialogs, isLocator } from "../../../../driver/internal.ts";
import { Hand } from "../../drive/hand.ts";
import { Inspector } from "../../drive/inspector.ts";
import type { Pictures } from "../../drive/pictures.ts";
import type { Publisher } from "../../drive/publisher.ts";
import type { Recorder } from "../../drive/recorder.ts";
import { wrapPlaywright } from "./playwright-steps.ts";
import type { Stepper } from "./stepper.ts";

export class Apps {
  /** Whether the person has acted since the script last did. */
  personActed = false;
  onError = () => {};
  readonly #all: { app: App; inspector: Inspector; hand: Hand }[] = [];

  constructor(
    private readonly stepper: Stepper,
    private readonly publisher: Publisher,
    private readonly pictures: Pictures | undefined,
  ) {}

  add(app: App): void {
    if (this.#all.some((known) => known.app === app)) return;
    const { stepper, publisher, pictures } = this;
    const inspector = new Inspector(app, {
      publisher,
      pictures,
      subject: () => (stepper.next ?? stepper.turns.at(-1))?.subject,
      mayLook: () =>
        !stepper.turns.some(({ step }) => step.state === "running" && /baseline|screenshot/i.test(step.title)),
    });
    const hand = new Hand(app, (dialog) => stepper.skip(dialog));
    this.#all.push({ app, inspector, hand });
    // A dialog that the person opens is theirs: it must not use up the listener that waits for the script's own.
    contextOfApp(app)
      .feature(Dialogs)
      .claims.add((dialog) => {
        if (this.personActed) hand.recorder?.opened("dialog", dialog);
        return this.personActed;
      });
    [...app.windows(), ...app.webviews()].forEach(wrapPlaywright);
    app
      .on("window", wrapPlaywright)
      .on("webview", wrapPlaywright)
      .on("error", () => this.onError());
  }

  /** That of the app which `subject` is in, or else of the newest that runs. */
  inspector(subject?: object): Inspector | undefined {
    return this.#current(subject)?.inspector;
  }

  async flushFaults(): Promise<void> {
    await aside(() =>
      Promise.all(this.#all.map(({ app, inspector }) => inspector.gone || contextOfApp(app).journal.flush())),
    );
  }

  errors(): Error[] {
    return this.#all.flatMap(({ app }) => app.errors());
  }

  recordWith(recorder: Recorder): void {
    this.personActed = true;
    for (const { hand } of this.#all) hand.recorder = recorder;
  }

  /** Carries out a command of the person's. */
  async perform(name: string, args: unknown[]): Promise<unknown> {
    const current = this.#current();
    if (!current) throw new Error("The test has not launched an app yet.");
    const { hand, inspector } = current;
    const acts = hand.isAction(name);
    // What follows an answer belongs to whoever opened the dialog.
    this.personActed ||= acts && this.stepper.paused && name !== "answer";
    try {
      return await aside(() => hand.perform(name, args));
    } finally {
      inspector.nudge();
      // A terminal has no live picture, and prints the state that it has when the reply comes.
      if (acts) await (this.pictures ? inspector.readNative() : inspector.settle().then(() => inspector.look()));
    }
  }

  #current(subject = this.stepper.next?.subject) {
    const owner = isLocator(subject) ? appOf(subject.page()) : undefined;
    const all = this.#all;
    return all.find(({ app }) => app === owner) ?? all.findLast(({ inspector }) => !inspector.gone) ?? all.at(-1);
  }
}
