import type { Context } from "../core/context.ts";
import type { WaitOptions } from "../core/life.ts";
import type { RpcMessage } from "../core/types.ts";
import type { RpcDirection, RpcPacket } from "../protocol/shapes.ts";
import { messageOf } from "../utils/errors.ts";
import { LOG_LIMIT, type Log } from "../utils/log.ts";
import { matches, type Pattern, show } from "../utils/matching.ts";
import { asUser } from "../utils/steps.ts";

export type RpcPattern = string | Pattern<Omit<RpcMessage, "page">>;

/** A request that waits for the script. */
export interface RpcRoute {
  request: RpcMessage;
  /** Answers in the handler's place. */
  fulfill(result?: unknown): Promise<void>;
  /** Makes the request fail with this message. */
  fail(message?: string): Promise<void>;
  /** Lets the request through to its handler. */
  continue(): Promise<void>;
}

type RouteHandler = (route: RpcRoute) => unknown;

/** Older messages are forgotten once the log holds this many characters of JSON. */
const LOG_CHARACTERS = 32 * 1024 * 1024;

function matchesRpc(message: RpcMessage, pattern: RpcPattern): boolean {
  return matches(message, typeof pattern === "string" ? { method: pattern } : pattern);
}

export class Rpc {
  readonly #context: Context;
  readonly #log: Log<RpcMessage>;
  readonly #unanswered = new Map<string, RpcMessage>();
  readonly #routes = new Map<string, RouteHandler>();

  constructor(context: Context) {
    this.#context = context;
    this.#log = context.journal.log("RPC messages", LOG_CHARACTERS);
    context.channel.on({
      installed: () => this.#routes.size > 0 && context.channel.send("routeRpc", [...this.#routes.keys()]),
      rpc: (webviewId, direction, packet, heldAs) => {
        const message = this.#read(webviewId, direction, packet);
        const content = show(message.error ?? (message.type === "response" ? message.result : message.params));
        this.#log.add(message, content.length);
        const way = direction === "to-main" ? `Webview ${webviewId} → main` : `Main → webview ${webviewId}`;
        context.journal.add(
          "rpc",
          `${way}: ${message.error === undefined ? message.type : "failure"} ${message.method} ${content}`,
        );
        context.events.emit("rpc", message);
        if (typeof heldAs === "number") this.#hold(message, heldAs);
      },
    });
  }

  /** The requests, responses and messages so far, in both directions. */
  messages(pattern: RpcPattern = {}): Promise<RpcMessage[]> {
    return this.#context.read("List the RPC messages", () =>
      this.#log.all().filter((message) => matchesRpc(message, pattern)),
    );
  }

  /** The next message that matches. Call it before the action that causes the message. */
  waitFor(pattern: RpcPattern, options: WaitOptions = {}): Promise<RpcMessage> {
    const predicate = (message: RpcMessage) => matchesRpc(message, pattern);
    const failure = () => {
      const seen = [...new Set(this.#log.last(100).map(({ type, method }) => `${type} ${method}`))];
      return `No RPC message ${show(pattern)}. The app had: ${seen.join(", ") || "none"}.`;
    };
    return this.#context.waitForEvent(
      "rpc",
      { ...options, predicate },
      `Wait for the RPC message ${show(pattern)}`,
      failure,
    );
  }

  /** Hands each request of this name, in either direction, to `handler` in place of the app's own. */
  route(method: string, handler: RouteHandler): Promise<void> {
    return this.#reroute(`Route the RPC request ${method}`, () => this.#routes.set(method, handler));
  }

  unroute(method: string): Promise<void> {
    return this.#reroute(`Stop routing the RPC request ${method}`, () => this.#routes.delete(method));
  }

  #reroute(title: string, change: () => void): Promise<void> {
    return this.#context.hook(title, () => {
      change();
      return this.#context.ask("routeRpc", [...this.#routes.keys()]);
    });
  }

  #read(webviewId: number, direction: RpcDirection, packet: RpcPacket): RpcMessage {
    const { type, id, omitted } = packet;
    const base = { type, direction, webviewId, ...(omitted && { omitted }) };
    const key = [webviewId, id, (direction === "to-main") === (type === "request")].join();
    let message: RpcMessage;
    if (type === "message") message = { ...base, method: String(id), params: packet.payload };
    else if (type === "request") {
      message = { ...base, method: packet.method ?? "", params: packet.params };
      this.#unanswered.set(key, message);
      if (this.#unanswered.size > LOG_LIMIT) this.#unanswered.delete(this.#unanswered.keys().next().value as string);
    } else {
      const { method = "", params } = this.#unanswered.get(key) ?? {};
      this.#unanswered.delete(key);
      message = {
        ...base,
        method,
        params,
        ...(packet.success ? { result: packet.payload } : { error: packet.error ?? "" }),
      };
    }
    // Not listed, so that printing or comparing a message leaves the page out.
    return Object.defineProperty(message, "page", { value: this.#context.scene.webviews.get(webviewId)?.shown?.page });
  }

  #hold(request: RpcMessage, heldAs: number): void {
    const { channel } = this.#context;
    let settled = false;
    const settle = (title: string, response?: Pick<RpcPacket, "success" | "payload" | "error">) =>
      this.#context.hook(`${title} the RPC request ${request.method}`, () => {
        if (settled) throw new Error(`The RPC request ${request.method} is answered already.`);
        channel.send("settleRpc", heldAs, response);
        settled = true;
      });
    const route: RpcRoute = {
      request,
      fulfill: (payload) => settle("Fulfil", { success: true, payload }),
      fail: (error = "The request failed.") => settle("Fail", { success: false, error }),
      continue: () => settle("Let through"),
    };
    const handler = this.#routes.get(request.method) ?? route.continue;
    void asUser(async () => handler(route)).catch((error) => {
      if (!settled) channel.send("settleRpc", heldAs, { success: false, error: messageOf(error) });
      throw error;
    });
  }
}
