/** Follows the page behind a view's connection, for what Playwright does not take from it. */
import { answerIn, callOf, type Message, OWN_ID } from "../../playwright/webkit-calls.ts";
import type { Transport } from "../transport.ts";

const FIRST_ID = OWN_ID * 1.5;

interface Event extends Message {
  method?: string;
  error?: unknown;
  params?: Message["params"] & { newTargetId?: string };
}

export class Target implements Transport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  crashed = false;
  #id: string | undefined;
  #gone = false;
  /** While the page stands in one of its dialogs. */
  #paused: { resumed: Promise<void>; resume(): void } | undefined;
  readonly #calls = new Map<number, () => void>();
  readonly #whileThere = new Set<() => void>();
  #lastCall = FIRST_ID;

  constructor(private readonly inner: Transport) {
    inner.onmessage = (message) => this.#receive(message);
    inner.onclose = (reason) => {
      this.lose();
      this.onclose?.(reason);
    };
  }

  /** WebKit's id of the page, which changes when it goes to another site. */
  get pageId(): number {
    return Number(this.#id?.replace("page-", ""));
  }

  open = () => this.inner.open();
  close = () => this.inner.close();
  send = (message: object) => this.inner.send(message);

  /**
   * Resolves once the page has handled the input that its view has had, and has left the dialogs that this opened. Input
   * and calls reach the page's process in one queue.
   */
  async settled(): Promise<void> {
    do {
      await this.#paused?.resumed;
      if (this.#gone) return;
      const id = ++this.#lastCall;
      await new Promise<void>((resolve) => {
        this.#calls.set(id, resolve);
        this.inner.send(callOf(this.#id, "Runtime.evaluate", { expression: "0" }, id));
      });
    } while (this.#paused);
  }

  /** Waits for `work`, or gives nothing once the page is gone: a press may have made the app quit. */
  whileThere<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const stop = () => resolve(undefined);
      if (this.#gone) stop();
      this.#whileThere.add(stop);
      work.then(resolve, reject).finally(() => this.#whileThere.delete(stop));
    });
  }

  #receive(message: Event): void {
    const { id = 0, method, params = {} } = message;
    const own = id > FIRST_ID ? id : answerIn(message);
    if (own > FIRST_ID) {
      // The view's word that it has passed a call on is not the page's answer.
      if (own === id && !message.error) return;
      this.#calls.get(own)?.();
      return void this.#calls.delete(own);
    }
    if (params.targetInfo?.type === "page") this.#id ??= params.targetInfo.targetId;
    if (method === "Target.didCommitProvisionalTarget") {
      this.#id = params.newTargetId;
      this.#endWaits();
    }
    if (params.message?.startsWith('{"method":"Debugger.paused"') && !this.#paused) {
      let resume = () => {};
      this.#paused = { resumed: new Promise((resolve) => (resume = resolve)), resume };
    }
    if (params.message?.startsWith('{"method":"Debugger.resumed"')) this.#resume();
    this.onmessage?.(message);
  }

  /** Ends every wait for the page. */
  lose(): void {
    this.#gone = true;
    this.#endWaits();
    for (const stop of this.#whileThere) stop();
  }

  #resume(): void {
    this.#paused?.resume();
    this.#paused = undefined;
  }

  #endWaits(): void {
    this.#resume();
    for (const resolve of this.#calls.values()) resolve();
    this.#calls.clear();
  }
}
