/** The driver's end of the channel to the agent. */
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import type { Cleanup } from "../host/cleanup.ts";
import { socketAddress } from "../host/ports.ts";
import type { Args, Message, Questions, Reports, Requests, Result } from "../protocol/calls.ts";
import { frame, LineReader, MAX_MESSAGE_BYTES } from "../protocol/framing.ts";
import { describeError, reviveError } from "../protocol/shapes.ts";

type Handler = (...args: never[]) => unknown;
type Answers = {
  [K in keyof Questions]?: (...args: Args<Questions[K]>) => Result<Questions[K]> | Promise<Result<Questions[K]>>;
};

/** The longest line that is read from a peer that has not shown the token. */
const GREETING_BYTES = 256;

export class Channel {
  readonly token = randomBytes(32).toString("hex");
  /** Runs after each message. */
  onMessage = () => {};
  /** Runs when a message could not be read or handled. */
  onFault = (_error: unknown) => {};
  readonly #listeners = new Map<string, Set<Handler>>();
  readonly #answers: Answers = {};
  readonly #pending = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  readonly #unsent: string[] = [];
  #socket: Socket | undefined;
  #lastId = 0;

  /** Opens a socket in `folder` for one peer, the first that shows the token. Returns its address. */
  async listen(folder: string, cleanup: Cleanup): Promise<string> {
    const address = socketAddress(folder, "agent");
    const peers = new Set<Socket>();
    const server = createServer((socket) => {
      peers.add(socket);
      const reader = new LineReader(GREETING_BYTES);
      socket.on("error", () => {}).on("close", () => peers.delete(socket));
      socket.on("data", (chunk: Buffer) => {
        try {
          for (const line of reader.read(chunk)) {
            if (socket === this.#socket) this.#receive(line);
            else if (this.#admit(socket, line)) {
              reader.limit = MAX_MESSAGE_BYTES;
              server.close();
            } else return void socket.destroy();
          }
        } catch (error) {
          if (socket === this.#socket) this.onFault(error);
          socket.destroy();
        }
      });
    });
    cleanup.add(() => {
      server.close();
      for (const peer of peers) peer.destroy();
    });
    await once(server.listen(address), "listening");
    return address;
  }

  /** Returns the function that removes the listeners. */
  on(listeners: Partial<Reports>): () => void {
    const entries: [string, Handler][] = Object.entries(listeners);
    for (const [name, listener] of entries)
      this.#listeners.set(name, (this.#listeners.get(name) ?? new Set()).add(listener));
    return () => {
      for (const [name, listener] of entries) this.#listeners.get(name)?.delete(listener);
    };
  }

  /** Returns the function that lets go of the agent, and of the listeners added from now on, for an app that restarts. */
  checkpoint(): () => void {
    const before = [...this.#listeners].map(([name, listeners]) => [name, [...listeners]] as const);
    return () => {
      this.#listeners.clear();
      for (const [name, listeners] of before) this.#listeners.set(name, new Set(listeners));
      this.#socket = undefined;
      this.#pending.clear();
    };
  }

  answer(answers: Answers): void {
    Object.assign(this.#answers, answers);
  }

  /** Resolves with the agent's reply. It has no time limit: see `Context.ask`. */
  request<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): Promise<Result<Requests[K]>> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#write({ call, args, id });
      this.#pending.set(id, { resolve, reject });
    });
  }

  /** Asks for no reply. */
  send<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): void {
    this.#write({ call, args });
  }

  #admit(socket: Socket, line: string): boolean {
    const [given, wanted] = [Buffer.from(line), Buffer.from(JSON.stringify(this.token))];
    if (this.#socket || given.length !== wanted.length || !timingSafeEqual(given, wanted)) return false;
    this.#socket = socket;
    for (const early of this.#unsent.splice(0)) socket.write(early);
    return true;
  }

  #write(message: Message): void {
    if (this.#socket) this.#socket.write(frame(message));
    else this.#unsent.push(frame(message));
  }

  #receive(line: string): void {
    const message: Message = JSON.parse(line);
    if (message.call === undefined) {
      const pending = this.#pending.get(message.id);
      this.#pending.delete(message.id);
      if (message.error) pending?.reject(reviveError(message.error));
      else pending?.resolve(message.result as never);
      return;
    }
    const args = message.args as never[];
    if (message.id === undefined) for (const listener of this.#listeners.get(message.call) ?? []) listener(...args);
    else void this.#reply(message.id, this.#answers[message.call as keyof Questions] as Handler, args);
    this.onMessage();
  }

  async #reply(id: number, answer: Handler, args: never[]): Promise<void> {
    try {
      this.#write({ id, result: await answer(...args) });
    } catch (error) {
      this.#write({ id, error: describeError(error) });
    }
  }
}
