import type { RpcDirection, RpcPacket } from "../../protocol/shapes.ts";
import { MAX_DEPTH, nestsDeeperThan } from "../../protocol/values.ts";
import type { Agent } from "../core/agent.ts";
import { readText } from "../core/memory.ts";
import type { Webview, Webviews } from "./webviews.ts";

/** Larger packets reach the app whole, and the driver without their content. */
const MAX_COPIED_LENGTH = 8 * 1024 * 1024;

/** How the SDK sends a packet while a webview has no socket. */
const BY_SCRIPT = /^window\.__electrobun\.receiveMessageFrom(?:Bun|Host)\((.*)\);?$/s;

function parse(json: string | undefined): RpcPacket | undefined {
  try {
    const packet = JSON.parse(json as string);
    return ["request", "response", "message"].includes(packet.type) ? packet : undefined;
  } catch {
    return undefined;
  }
}

/** Watches the packets between the main process and its webviews, and holds the requests that a script routes. */
export class Rpc {
  #routed = new Set<string>();
  readonly #held = new Map<number, { id: number; direction: RpcDirection; packet: RpcPacket }>();
  #lastHeld = 0;

  constructor(
    private readonly agent: Agent,
    private readonly webviews: Webviews,
  ) {
    webviews.filterScript = (id, script) => {
      if (!BY_SCRIPT.test(script)) return script;
      const kept = (line: string) => this.passes(id, "to-view", BY_SCRIPT.exec(line)?.[1]);
      return script.split("\n").filter(kept).join("\n");
    };
    agent.channel.handle({
      routeRpc: (methods) => {
        this.#routed = new Set(methods);
      },
      settleRpc: (heldAs, response) => {
        const held = this.#held.get(heldAs);
        if (!held) return;
        this.#held.delete(heldAs);
        if (!response) return this.#deliver(held.id, held.direction, held.packet);
        const back = held.direction === "to-main" ? "to-view" : "to-main";
        const packet: RpcPacket = { type: "response", id: held.packet.id, ...response };
        agent.channel.report("rpc", held.id, back, packet);
        this.#deliver(held.id, back, packet);
      },
    });
  }

  /** Watches what a webview sends while it has no socket. */
  watchBridge({ bridges }: Webview): void {
    bridges.rpc.watch((run, id: number, message: unknown) => this.passes(id, "to-main", readText(message)) && run());
  }

  /** Reports a packet, and says whether it may go on now. */
  passes(id: number, direction: RpcDirection, json: string | undefined): boolean {
    let passed = false;
    this.offer(id, direction, json, () => (passed = true));
    return passed;
  }

  /**
   * Holds a packet or tries `send`, and says whether the packet is dealt with. One that was not sent is not reported,
   * because the SDK will try another way.
   */
  offer(id: number, direction: RpcDirection, json: string | undefined, send: () => boolean): boolean {
    const packet = parse(json);
    if (!json || !packet) return send();
    const routed = packet.type === "request" && this.#routed.has(packet.method ?? "");
    if (routed) this.#held.set(++this.#lastHeld, { id, direction, packet });
    else if (!send()) return false;
    const whole = json.length <= MAX_COPIED_LENGTH && !nestsDeeperThan(packet, MAX_DEPTH);
    const copy = whole ? packet : { ...packet, params: undefined, payload: undefined, omitted: true as const };
    this.agent.channel.report("rpc", id, direction, copy, routed ? this.#lastHeld : undefined);
    return true;
  }

  #deliver(id: number, direction: RpcDirection, packet: RpcPacket): void {
    const json = JSON.stringify(packet);
    if (direction === "to-main") this.webviews.open.byId(id)?.bridges.rpc.fireUnwatched(id, json);
    // The leading `void` keeps the script from being taken for the SDK's and held again.
    else this.webviews.evaluate(id, `void window.__electrobun.receiveMessageFromBun(${json})`);
  }
}
