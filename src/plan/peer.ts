/** One end of a connection that carries commands one way and updates the other. It runs in Node and in the page. */

export type Message<Update> =
  { update: Update } | { id: number; name: string; args: unknown[] } | { id: number; result?: unknown; error?: string };

export class Peer<Update = unknown> {
  onUpdate = (_update: Update) => {};
  onCommand = (name: string, _args: unknown[]): unknown => {
    throw new Error(`There is no command "${name}".`);
  };
  readonly #open = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #count = 0;
  #closed: string | undefined;

  constructor(private readonly write: (message: Message<Update>) => void) {}

  update(update: Update): void {
    if (!this.#closed) this.write({ update });
  }

  command(name: string, args: unknown[]): Promise<unknown> {
    if (this.#closed) return Promise.reject(new Error(this.#closed));
    const id = this.#count++;
    this.write({ id, name, args });
    return new Promise((resolve, reject) => this.#open.set(id, { resolve, reject }));
  }

  receive(message: Message<Update>): void {
    if ("update" in message) this.onUpdate(message.update);
    else if ("name" in message) void this.#serve(message);
    else {
      const call = this.#open.get(message.id);
      this.#open.delete(message.id);
      if (message.error === undefined) call?.resolve(message.result);
      else call?.reject(new Error(message.error));
    }
  }

  /** Fails the commands that are still open, and all later ones, with `reason`. */
  close(reason: string): void {
    this.#closed = reason;
    for (const { reject } of this.#open.values()) reject(new Error(reason));
    this.#open.clear();
  }

  async #serve({ id, name, args }: { id: number; name: string; args: unknown[] }): Promise<void> {
    let reply: Message<Update>;
    try {
      reply = { id, result: await this.onCommand(name, args) };
    } catch (error) {
      reply = { id, error: error instanceof Error ? error.message : String(error) };
    }
    if (!this.#closed) this.write(reply);
  }
}

export function handlerOf(handlers: object, name: string): ((...args: unknown[]) => unknown) | undefined {
  return Object.hasOwn(handlers, name) ? (handlers as Record<string, () => unknown>)[name] : undefined;
}
