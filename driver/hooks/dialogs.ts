import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { saveAtomically } from "../capture/save.ts";
import type { Context } from "../core/context.ts";
import type { ShownDialog } from "../core/desktop.ts";
import type * as Public from "../core/types.ts";
import type { MessageBoxSpec, OpenDialogSpec } from "../protocol/shapes.ts";
import { checkEach, text } from "../utils/checks.ts";
import { listOf, messageOf } from "../utils/errors.ts";
import { extensionsIn, isOfType } from "./file-types.ts";
import { watchPrinting } from "./print.ts";

type Spec = MessageBoxSpec | OpenDialogSpec | { kind: "print"; title: string; buttons: string[]; cancelId: number };
type Answer = number | string[];
/** With no answer, it dismisses. */
type Reply = (answer?: Answer) => Promise<void>;

export class Dialog implements Public.Dialog {
  readonly kind: Spec["kind"];
  readonly title: string = "";
  readonly message: string = "";
  readonly detail: string = "";
  readonly type: string = "";
  readonly buttons: string[] = [];
  readonly defaultId: number = 0;
  readonly cancelId: number = -1;
  readonly startingFolder: string = "";
  readonly allowedFileTypes: string = "";
  readonly canChooseFiles: boolean = false;
  readonly canChooseDirectory: boolean = false;
  readonly allowsMultipleSelection: boolean = false;
  readonly #context: Context;
  readonly #reply: Reply;
  readonly #shown: ShownDialog | undefined;

  constructor(context: Context, spec: Spec, reply: Reply, shown?: ShownDialog) {
    this.kind = spec.kind;
    Object.assign(this, spec);
    this.#context = context;
    this.#reply = reply;
    this.#shown = shown;
  }

  accept(button?: string | number): Promise<void> {
    return this.#answer(`Press ${JSON.stringify(button ?? this.buttons[this.defaultId] ?? "OK")} in the dialog`, () => {
      if (this.kind === "open")
        throw new Error("A file dialog has no buttons to press. Use choose(paths) or dismiss().");
      const index =
        typeof button === "string"
          ? this.buttons.indexOf(button)
          : (button ?? (this.defaultId in this.buttons ? this.defaultId : 0));
      if (this.buttons[index] !== undefined) return index;
      throw new Error(`No button ${JSON.stringify(button)} in ${this}. It has: ${listOf(this.buttons)}.`);
    });
  }

  choose(paths: string | string[]): Promise<void> {
    const given = [paths].flat();
    return this.#answer(`Choose ${listOf(given)} in the dialog`, () => {
      if (this.kind !== "open") {
        throw new Error(`There are no files to choose in ${this}. Use accept() with one of: ${listOf(this.buttons)}.`);
      }
      if (given.length === 0) throw new Error("choose() needs a path. To cancel the dialog, use dismiss().");
      if (given.length > 1 && !this.allowsMultipleSelection) {
        throw new Error(`The file dialog takes one path, and got ${given.length}: ${listOf(given)}.`);
      }
      return given.map((path) => this.#checked(path));
    });
  }

  dismiss(): Promise<void> {
    return this.#answer("Dismiss the dialog", () => undefined);
  }

  picture(options: { path?: string } = {}): Promise<Buffer> {
    const [context, shown] = [this.#context, this.#shown];
    return context.hook(`Take a screenshot of ${this}`, async () => {
      checkEach("screenshot of a dialog", options, { path: text });
      if (this.kind === "print")
        throw new Error(`Nothing draws ${this}. See the page as it prints with emulateMedia().`);
      if (!shown) throw new Error(`Nothing draws ${this}. It opens on the screen with desktop: "real".`);
      if (context.scene.dialog !== this) throw new Error(`Could not picture ${this}: it is answered already.`);
      const png = await (await shown.picture()).png();
      if (options.path) saveAtomically(options.path, png);
      return png;
    });
  }

  toString(): string {
    if (this.kind === "open") return `the file dialog (types ${JSON.stringify(this.allowedFileTypes)})`;
    if (this.kind === "print") return `the print dialog of ${JSON.stringify(this.title)}`;
    return `the message box ${JSON.stringify([this.title, this.message].filter(Boolean).join(": "))}`;
  }

  #checked(path: string): string {
    if (typeof path !== "string" || path === "" || path.includes("\0"))
      throw new Error(`${JSON.stringify(path)} is not a path.`);
    const folder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    if (folder === true && !this.canChooseDirectory)
      throw new Error(`The file dialog takes files, and ${path} is a folder.`);
    if (folder === false && !this.canChooseFiles)
      throw new Error(`The file dialog takes folders, and ${path} is a file.`);
    const mayBeFolder = folder ?? (this.canChooseDirectory && (!this.canChooseFiles || extname(path) === ""));
    // What a real dialog offers is on the screen.
    const offered = this.#shown || isOfType(path, this.allowedFileTypes);
    if (!mayBeFolder && !offered)
      throw new Error(
        `The file dialog does not offer ${path}. It takes: ${listOf(extensionsIn(this.allowedFileTypes))}.`,
      );
    // A dialog always gives whole paths, and the app has another working folder.
    return path.startsWith("/") ? path : resolve(path);
  }

  #answer(title: string, decide: () => Answer | undefined): Promise<void> {
    const context = this.#context;
    const answer = () => {
      if (context.life.ended) throw new Error(`Could not answer ${this}. ${context.life.endReason}`);
      if (context.scene.dialog !== this) throw new Error(`Could not answer ${this}: it is answered already.`);
      return this.#reply(decide());
    };
    return context.hook(title, answer, this);
  }
}

export const isDialog = (target: unknown): target is Public.Dialog => target instanceof Dialog;

export const pictureOfDialog = (dialog: Public.Dialog, options?: object) => (dialog as Dialog).picture(options);

function dismissal({ kind, cancelId }: Dialog): Answer {
  return kind === "open" ? [] : Math.max(cancelId, -1);
}

/** The main process does not wait for a print dialog, so it counts as a page's own. */
const unanswered = ({ kind }: Public.Dialog) => (kind === "print" ? "unanswered-page-dialog" : "error");

function work(shown: ShownDialog, answer: Answer | undefined): Promise<void> {
  if (answer === undefined) return shown.dismiss();
  return typeof answer === "number" ? shown.press(answer) : shown.choose(answer);
}

export class Dialogs {
  /** Each may keep a dialog for a person. The script then does not hear of it. */
  readonly claims = new Set<(dialog: Dialog) => boolean>();
  #dismiss = () => {};
  /** Offers a dialog that opened before a script could listen. */
  #release: (() => void) | undefined;
  #scriptHasBegun = false;
  #closing = false;
  /** Resolves once the dialog that is open now has been answered. */
  #answered: Promise<unknown> | undefined;

  constructor(private readonly context: Context) {
    context.channel.answer({
      messageBox: (spec) => this.#open(spec) as Promise<number>,
      openDialog: (spec) => this.#open(spec) as Promise<string[]>,
    });
    if (context.desktop) context.desktop.dialogs.onOpen = (shown) => void this.#open(shown.spec, shown);
    watchPrinting(context, (title) => this.#open({ kind: "print", title, buttons: ["Print", "Cancel"], cancelId: 1 }));
    context.life.obstacles.push(
      () => context.scene.dialog && `The app is waiting for an answer to ${context.scene.dialog}.`,
    );
    context.beforeStep.add(() => this.#begin());
    context.events.onListen = (event) => event === "dialog" && queueMicrotask(() => this.#begin());
  }

  /** Frees the app for closing. A question that it asks on its way out is dismissed too, unless a script listens. */
  dismissAll(): void {
    const { journal, life } = this.context;
    const { dialog } = this.context.scene;
    this.#scriptHasBegun = true;
    this.#closing = true;
    if (!dialog || life.ended) return;
    const message = `The app was closed while ${dialog} was open. Answer it with accept(), choose() or dismiss().`;
    journal.fault(message, unanswered(dialog));
    this.#dismiss();
  }

  #begin(): void {
    this.#scriptHasBegun = true;
    const release = this.#release;
    this.#release = undefined;
    release?.();
  }

  /** A page may print while the main process asks something. A script gets one dialog at a time. */
  async #open(spec: Spec, shown?: ShownDialog): Promise<Answer> {
    const { scene } = this.context;
    while (scene.dialog && [spec.kind, scene.dialog.kind].includes("print")) await this.#answered;
    const answered = this.#show(spec, shown);
    this.#answered = answered;
    return answered;
  }

  #show(spec: Spec, shown?: ShownDialog): Promise<Answer> {
    const { context } = this;
    const { events, journal, life } = context;
    return new Promise((resolve) => {
      let given: Answer | undefined;
      let working = false;
      const finish = () => {
        const answer = given ?? dismissal(dialog);
        if (context.scene.dialog !== dialog) return;
        context.scene.dialog = undefined;
        const said = typeof answer === "number" ? dialog.buttons[answer] : answer.join(", ");
        journal.add("dialog", `Answered ${dialog}: ${said || "dismissed"}`);
        resolve(answer);
        // The answer has to leave before whatever the waits go on to send.
        setImmediate(() => life.changed());
      };
      const reply: Reply = async (answer) => {
        if (working) throw new Error(`Could not answer ${dialog}: it is answered already.`);
        given = answer;
        if (!shown) return finish();
        working = true;
        await work(shown, answer).catch((error) => {
          [given, working] = [undefined, false];
          throw error;
        });
      };
      const dialog: Dialog = new Dialog(context, spec, reply, shown);
      const dismiss = () => {
        if (context.scene.dialog === dialog && !working)
          reply().catch((error) => life.ended || journal.fault(`Could not dismiss ${dialog}. ${messageOf(error)}`));
      };
      void shown?.closed.then(finish);
      const offer = () => {
        if (context.scene.dialog !== dialog) return;
        if (events.has("dialog")) return events.emit("dialog", dialog, dismiss);
        if (!this.#closing)
          journal.fault(
            `Nothing answered ${dialog}, so it was dismissed. Listen first, with app.once("dialog", …).`,
            unanswered(dialog),
          );
        dismiss();
      };
      context.scene.dialog = dialog;
      this.#dismiss = dismiss;
      journal.add("dialog", `Opened ${dialog}`);
      life.changed();
      if (!this.#closing && [...this.claims].some((keeps) => keeps(dialog))) return;
      if (this.#scriptHasBegun) offer();
      else this.#release = offer;
    });
  }
}
