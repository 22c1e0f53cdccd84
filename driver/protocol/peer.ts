/** The one protocol between this package's processes and pages. Either end can call the other. */
import { describeError, type ErrorInfo, reviveError } from "./shapes.ts";

/** A call with an `id` expects a reply with that `id`. */
export type Message =
  | { call: string; args: unknown[]; id?: number }
  | { id: number; result?: unknown; error?: ErrorInfo; call?: undefined };

export class Peer<Update = unknown> {
  /** Serves the calls that expect a reply. */
  onCommand = (name: string, _args: unknown[]): unknown => {
    throw new Error(`There is no command "${name}".`);
  };
  /** Hears those that do not. What it throws comes out of `receive`. */
  onNotice = (_name: string, [update]: unknown[]) => this.onUpdate(update as Update);
  onUpdate = (_update: Update) => {};
  readonly #open = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #closed: string | undefined;

  constructor(private readonly write: (message: Message) => void) {}

  notify(call: string, args: unknown[]): void {
    this.#send({ call, args });
  }

  update(update: Update): void {
    this.notify("update", [update]);
  }

  command(call: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Error(this.#closed);
      const id = ++this.#lastId;
      this.write({ call, args, id });
      this.#open.set(id, { resolve, reject });
    });
  }

  receive(message: Message): void {
    if (message.call === undefined) {
      const call = this.#open.get(message.id);
      this.#open.delete(message.id);
      if (message.error) call?.reject(reviveError(message.error));
      else call?.resolve(message.result);
    } else if (message.id === undefined) this.onNotice(message.call, message.args);
    else void this.#serve(message.id, message.call, message.args);
  }

  /** Fails the commands that are still open, and all later ones, with `reason`. */
  close(reason: string): void {
    this.#closed = reason;
    for (const { reject } of this.#open.values()) reject(new Error(reason));
    this.#open.clear();
  }

  #send(message: Message): void {
    if (!this.#closed) this.write(message);
  }

  async #serve(id: number, name: string, args: unknown[]): Promise<void> {
    try {
      this.#send({ id, result: await this.onCommand(name, args) });
    } catch (error) {
      this.#send({ id, error: describeError(error) });
    }
  }
}
