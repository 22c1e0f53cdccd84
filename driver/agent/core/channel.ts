import type { Args, Questions, Reports, Requests, Result } from "../../protocol/calls.ts";
import { frame } from "../../protocol/framing.ts";
import { type Message, Peer } from "../../protocol/peer.ts";
import type { AgentSettings } from "../../protocol/settings.ts";
import { reviveError } from "../../protocol/shapes.ts";
import { RELAY } from "../workers.ts";
import { Mailbox } from "./mailbox.ts";

type Handler = (...args: unknown[]) => unknown;
type Handlers = {
  [K in keyof Requests]?: (...args: Args<Requests[K]>) => Result<Requests[K]> | Promise<Result<Requests[K]>>;
};

/** The app's end of the channel. */
export class Channel {
  readonly #mailbox = new Mailbox();
  readonly #relay = new Worker(RELAY);
  readonly #handlers: Handlers = { ping() {} };

  constructor({ socket, token }: AgentSettings) {
    const peer = new Peer((message) => this.#send(message));
    const serve = (call: string, args: unknown[]) => (this.#handlers[call as keyof Requests] as Handler)(...args);
    peer.onCommand = serve;
    peer.onNotice = (call, args) => void (async () => serve(call, args))().catch(() => {});
    this.#relay.onmessage = ({ data }) => peer.receive(JSON.parse(data));
    this.#relay.postMessage({ socket, memory: this.#mailbox.memory });
    this.#send(token);
  }

  handle(handlers: Handlers): void {
    Object.assign(this.#handlers, handlers);
  }

  report<K extends keyof Reports>(call: K, ...args: Args<Reports[K]>): void {
    this.#send({ call, args });
  }

  /** Blocks the app's thread until the driver answers. */
  ask<K extends keyof Questions>(call: K, ...args: Args<Questions[K]>): Result<Questions[K]> {
    this.#send({ call, args, id: 0 });
    const { result, error } = JSON.parse(this.#mailbox.take());
    if (error) throw reviveError(error);
    return result;
  }

  #send(message: Message | string): void {
    this.#relay.postMessage(frame(message));
  }
}
