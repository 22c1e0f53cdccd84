/** What a page itself asks of a person: `alert`, `confirm`, `prompt`, `beforeunload` and a file input's chooser. */
import { resolve } from "node:path";
import type { Dialog, FileChooser, Page } from "playwright-core";
import type { Recorder } from "../drive/recorder.ts";
import { literal, quote } from "../drive/script/literal.ts";

export interface Answer {
  button?: string;
  text?: string;
  paths?: string[];
  dismiss?: boolean;
}

/** One action may ask several times, so each listener adds the next. */
function listenerSource(page: string, [call, ...later]: string[]): string {
  if (later.length === 0) return `${page}.once("dialog", (dialog) => dialog.${call});`;
  return `${page}.once("dialog", (dialog) => { ${listenerSource(page, later)} return dialog.${call}; });`;
}

export class Prompts {
  readonly #dialogs: Dialog[] = [];
  #chooser: FileChooser | undefined;
  #onOpen = new Set<() => void>();
  /** The answers so far to what the last action has asked. */
  #asked: { page: Page; line: { code: string }; calls: string[] } | undefined;

  constructor(private readonly recorder: Recorder) {}

  watch(page: Page): void {
    page.on("filechooser", (chooser) => (this.#chooser = chooser));
    page.on("dialog", (dialog) => {
      this.#dialogs.push(dialog);
      for (const listener of this.#onOpen) listener();
    });
  }

  /** While there is one, its page and every page in the same process stand still. */
  get dialog(): Dialog | undefined {
    return this.#dialogs.find((dialog) => !dialog.page()?.isClosed());
  }

  get chooser(): FileChooser | undefined {
    return this.#chooser?.page().isClosed() ? undefined : this.#chooser;
  }

  /** Waits for `work`, which cannot end while a dialog is open, or else for a dialog. */
  unlessAsked<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const opened = () => resolve(undefined);
      this.#onOpen.add(opened);
      if (this.dialog) opened();
      work.then(resolve, reject).finally(() => this.#onOpen.delete(opened));
    });
  }

  beginAction(): void {
    this.#asked = undefined;
  }

  async answer(answer: Answer): Promise<void> {
    const { dialog, chooser } = this;
    if (dialog) await this.#answerDialog(dialog, answer);
    else if (chooser) await this.#choose(chooser, answer);
  }

  async #answerDialog(dialog: Dialog, { button, text, paths, dismiss }: Answer): Promise<void> {
    if (paths || (button !== undefined && !["OK", "Cancel"].includes(button)))
      throw new Error(`The page's ${dialog.type()} dialog has the buttons OK and Cancel.`);
    if (text !== undefined && dialog.type() !== "prompt")
      throw new Error(`This ${dialog.type()} dialog takes no text.`);
    const refuses = dismiss || button === "Cancel";
    const typed = dialog.type() === "prompt" ? (text ?? dialog.defaultValue()) : undefined;
    const page = dialog.page() as Page;
    this.#dialogs.splice(this.#dialogs.indexOf(dialog), 1);
    await (refuses ? dialog.dismiss() : dialog.accept(typed));
    const name = await this.recorder.names.of(page);
    if (this.#asked?.page !== page) this.#asked = { page, line: this.recorder.recording.prepare(""), calls: [] };
    this.#asked.calls.push(refuses ? "dismiss()" : `accept(${typed === undefined ? "" : quote(typed)})`);
    this.#asked.line.code = listenerSource(name, this.#asked.calls);
  }

  async #choose(chooser: FileChooser, { paths, dismiss }: Answer): Promise<void> {
    if (!paths && !dismiss) throw new Error('A file chooser takes "paths" or "dismiss".');
    const files = paths?.map((path) => resolve(path));
    if (files) await this.unlessAsked(chooser.setFiles(files));
    this.#chooser = undefined;
    const listener = files ? `(chooser) => chooser.setFiles(${literal(paths)})` : "() => {}";
    this.recorder.recording.prepare(
      `${await this.recorder.names.of(chooser.page())}.once("filechooser", ${listener});`,
    );
  }
}
