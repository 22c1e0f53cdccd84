/** The driver's end of the channel to the agent. */
import { randomBytes, timingSafeEqual } from "node:crypto";
import type { Socket } from "node:net";
import type { Cleanup } from "../host/cleanup.ts";
import { listenIn } from "../host/link.ts";
import type { Args, Questions, Reports, Requests, Result } from "../protocol/calls.ts";
import { frame, LineReader, MAX_MESSAGE_BYTES } from "../protocol/framing.ts";
import { Peer } from "../protocol/peer.ts";

type Handler = (...args: never[]) => unknown;
type Answers = {
  [K in keyof Questions]?: (...args: Args<Questions[K]>) => Result<Questions[K]> | Promise<Result<Questions[K]>>;
};

/** The longest line that is read from a peer that has not shown the token. */
const GREETING_BYTES = 256;

export class Channel {
  readonly token = randomBytes(32).toString("hex");
  readonly #listeners = new Map<string, Set<Handler>>();
  readonly #answers: Answers = {};
  readonly #unsent: string[] = [];
  #socket: Socket | undefined;
  readonly #peer = new Peer((message) => {
    if (this.#socket) this.#socket.write(frame(message));
    else this.#unsent.push(frame(message));
  });

  /** `onFault` hears of a message that could not be read or handled, and `onCall` runs after each call of the agent's. */
  constructor(
    private readonly onFault = (_error: unknown) => {},
    private readonly onCall = () => {},
  ) {
    this.#peer.onCommand = (name, args) => (this.#answers[name as keyof Questions] as Handler)(...(args as never[]));
    this.#peer.onNotice = (name, args) => {
      for (const listener of this.#listeners.get(name) ?? []) listener(...(args as never[]));
    };
  }

  /** Opens a socket in `folder` for one peer, the first that shows the token. Returns its address. */
  listen(folder: string, cleanup: Cleanup): Promise<string> {
    const peers = new Set<Socket>();
    cleanup.add(() => {
      for (const peer of peers) peer.destroy();
    });
    return listenIn(folder, "agent", cleanup, (socket, stopListening) => {
      peers.add(socket);
      const reader = new LineReader(GREETING_BYTES);
      socket.on("error", () => {}).on("close", () => peers.delete(socket));
      socket.on("data", (chunk: Buffer) => {
        try {
          for (const line of reader.read(chunk)) {
            if (socket === this.#socket) this.#receive(line);
            else if (this.#admit(socket, line)) {
              reader.limit = MAX_MESSAGE_BYTES;
              stopListening();
            } else return void socket.destroy();
          }
        } catch (error) {
          if (socket === this.#socket) this.onFault(error);
          socket.destroy();
        }
      });
    });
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
    };
  }

  answer(answers: Answers): void {
    Object.assign(this.#answers, answers);
  }

  /** Resolves with the agent's reply. It has no time limit: see `Context.ask`. */
  request<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): Promise<Result<Requests[K]>> {
    return this.#peer.command(call, args) as Promise<Result<Requests[K]>>;
  }

  /** Asks for no reply. */
  send<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): void {
    this.#peer.notify(call, args);
  }

  #admit(socket: Socket, line: string): boolean {
    const [given, wanted] = [Buffer.from(line), Buffer.from(JSON.stringify(this.token))];
    if (this.#socket || given.length !== wanted.length || !timingSafeEqual(given, wanted)) return false;
    this.#socket = socket;
    for (const early of this.#unsent.splice(0)) socket.write(early);
    return true;
  }

  #receive(line: string): void {
    const message = JSON.parse(line);
    this.#peer.receive(message);
    if (message.call !== undefined) this.onCall();
  }
}
