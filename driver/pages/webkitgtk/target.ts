/** Waits on the page behind a view's connection, which never outlast that page. */
import type { Page } from "playwright-core";
import { quietly } from "../../playwright/quietly.ts";
import { sessionOf, type ViewSession } from "../../playwright/webkit-session.ts";

export class Target {
  crashed = false;
  readonly #session: ViewSession;
  /** Settles once the page has left the dialog that it stands in. */
  #inDialog: Promise<void> | undefined;
  readonly #waits = new Set<() => void>();

  constructor(private readonly page: Page) {
    const session = sessionOf(page);
    this.#session = session;
    let resume = () => {};
    const resumed = () => {
      this.#inDialog = undefined;
      resume();
    };
    session.on("paused", () => {
      this.#inDialog ??= new Promise((resolve) => (resume = resolve));
    });
    session.on("resumed", resumed);
    page.once("close", () => this.#endWaits());
  }

  /** WebKit's id of the page, which changes when it goes to another site. */
  get pageId(): number {
    return Number(this.#session.targetId.replace("page-", ""));
  }

  didCrash(): void {
    this.crashed = true;
    this.#endWaits();
  }

  /**
   * Resolves once the page has handled the input that its view has had, and has left the dialogs that this opened. Input
   * and calls reach the page's process in one queue.
   */
  async settled(): Promise<void> {
    const ask = () => this.#session.call("Runtime.evaluate", { expression: "0" }).catch(() => {});
    do await this.whileThere(this.#inDialog?.then(ask) ?? ask());
    while (this.#inDialog && !this.#isGone);
  }

  async run(script: () => unknown): Promise<void> {
    const { page } = this;
    // A page may go on to another document meanwhile.
    await this.whileThere(quietly(page, () => page.evaluate(script)).catch(() => {}));
  }

  /** Waits for `work`, or gives nothing once the page is gone: a press may have made the app quit. */
  whileThere<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const stop = () => resolve(undefined);
      if (this.#isGone) stop();
      this.#waits.add(stop);
      work.then(resolve, reject).finally(() => this.#waits.delete(stop));
    });
  }

  get #isGone(): boolean {
    return this.crashed || this.page.isClosed();
  }

  #endWaits(): void {
    for (const stop of this.#waits) stop();
  }
}
