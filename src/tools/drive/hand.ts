/** All that a person can do to an app through the debugger, one thing at a time. */
import { stripVTControlCharacters } from "node:util";
import type { App, Dialog } from "../../../driver/index.ts";
import { contextOfApp, messageOf } from "../../../driver/internal.ts";
import { handlerOf } from "../../plan/peer.ts";
import { atMost } from "./at-most.ts";
import { recordCommands } from "./checks.ts";
import { hitAt } from "./elements.ts";
import { nativeCommands } from "./native.ts";
import { pointerCommands } from "./pointer.ts";
import { evaluate } from "./prompt/index.ts";
import type { Recorder } from "./recorder.ts";
import { locatorSource } from "./script/locator.ts";
import type { Handlers, WorkerCommands } from "./state.ts";

const LIMIT_MS = 15_000;
const WITH_A_DIALOG = ["answer", "writeClipboard"];

/** The person has made no call, so Playwright's name for it and its log are no use to them. */
function withoutCall(error: unknown): never {
  throw new Error(stripVTControlCharacters(messageOf(error)).replace(/^\w+\.\w+: |\s*\nCall log:[\s\S]*/g, ""));
}

export class Hand {
  recorder: Recorder | undefined;
  readonly #actions: object;
  readonly #others: object;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly app: App,
    onAnswered: (dialog: Dialog) => void,
  ) {
    const recorder = () => this.recorder;
    const asking: Handlers<Pick<WorkerCommands, "pick" | "evaluate">> = {
      async pick(spot) {
        const { locator, page, box, element } = await hitAt(app, spot);
        await element.dispose();
        return { locator: locatorSource(locator), webview: app.browserView(page).id, box };
      },
      evaluate: (world, code) => evaluate(app, world, code),
    };
    this.#actions = { ...pointerCommands(app, recorder), ...nativeCommands(app, recorder, onAnswered) };
    this.#others = { ...asking, ...recordCommands(app, recorder) };
  }

  /** Whether the command can change the app. */
  isAction(name: string): boolean {
    return name === "evaluate" || Object.hasOwn(this.#actions, name);
  }

  perform(name: string, args: unknown[]): Promise<unknown> {
    const action = handlerOf(this.#actions, name);
    const handler = action ?? handlerOf(this.#others, name);
    const run = async () => {
      if (!handler) throw new Error(`There is no command "${name}".`);
      const { scene, life } = contextOfApp(this.app);
      const { dialog } = scene;
      if (life.ended && this.isAction(name)) throw new Error(life.endReason);
      if (action && dialog && !WITH_A_DIALOG.includes(name))
        throw new Error(`The app is waiting for an answer to ${dialog}.`);
      return handler(...args);
    };
    // Code from the prompt may well wait for something else that the person does.
    if (name === "evaluate") return atMost(LIMIT_MS, run());
    const result = this.#last.then(() => atMost(LIMIT_MS, run())).catch(withoutCall);
    this.#last = result.catch(() => {});
    return result;
  }
}
