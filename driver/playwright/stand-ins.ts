/** Browsers that answer just enough for Playwright to make a page, so that the probes need no real one. */
import { EventEmitter } from "node:events";
import { type BrowserContext, type ConnectOverCDPTransport, chromium, type Page, webkit } from "playwright-core";
import { messageOf } from "../utils/errors.ts";
import { Unprobed } from "./probing.ts";

export const PAGE_URL = "views://main/index.html";

interface Call {
  id: number;
  method: string;
  sessionId?: string;
  params: Record<string, string>;
}

const RESULTS: Record<string, object> = {
  "Browser.getVersion": { product: "Chrome/147.0.0.0", userAgent: "Chrome" },
  "Target.createBrowserContext": { browserContextId: "made" },
};
/** Does for most calls. */
const ANY_RESULT = {
  frameTree: { frame: { id: "page", loaderId: "1", url: PAGE_URL } },
  result: { type: "object", objectId: '{"injectedScriptId":1}' },
};

/** Each call is also an event, under its method's name. */
export class StandIn extends EventEmitter implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: () => void;
  readonly calls: Call[] = [];

  constructor(readonly type = chromium) {
    super();
  }

  open(): void {
    const targetInfo = { targetId: "page", type: "page" };
    if (this.type === webkit) this.#deliver({ method: "Target.targetCreated", params: { targetInfo } });
  }

  send(message: object): void {
    const { id, sessionId, params } = message as Call;
    const call: Call = params?.message ? JSON.parse(params.message) : message;
    const result = RESULTS[call.method] ?? ANY_RESULT;
    this.calls.push(call);
    this.#deliver({ id, sessionId, result });
    if (call !== message) this.#fromPage({ id: call.id, result });
    const name = call.method === "Runtime.enable" ? "" : call.method === "Page.createIsolatedWorld" && params.worldName;
    if (name !== false) {
      const [frameId, auxData] = ["page", { frameId: "page", isDefault: !name }];
      const context = { id: name ? 2 : 1, name, type: "normal", frameId, auxData };
      this.tell("Runtime.executionContextCreated", { context });
    }
    this.emit(call.method, call.params);
  }

  close(): void {
    this.onclose?.();
  }

  /** Sends an event of the page's. */
  tell(method: string, params: object): void {
    this.#fromPage({ method, params });
  }

  /** The parameters of each call of this method so far. */
  sent(method: string): Call["params"][] {
    return this.calls.filter((call) => call.method === method).map(({ params }) => params);
  }

  /** Connects by the documented API alone. `prepare` gets Chromium's context before it has the page. */
  async page(prepare = async (_context: BrowserContext) => {}): Promise<Page> {
    const unprobed = (error: unknown) => Promise.reject(new Unprobed(messageOf(error)));
    const browser = await this.type.connectOverCDP(this, { noDefaults: true }).catch(unprobed);
    const context = browser.contexts()[0] as BrowserContext;
    if (this.type === webkit) return context.pages()[0] as Page;
    await prepare(context);
    const targetInfo = { targetId: "page", type: "page", browserContextId: "own", url: PAGE_URL };
    this.#deliver({ method: "Target.attachedToTarget", params: { sessionId: "page", targetInfo } });
    return context.waitForEvent("page").catch(unprobed);
  }

  #fromPage(message: object): void {
    const params = { targetId: "page", message: JSON.stringify(message) };
    const wrapped = { method: "Target.dispatchMessageFromTarget", params };
    this.#deliver(this.type === webkit ? wrapped : { ...message, sessionId: "page" });
  }

  #deliver(message: object): void {
    setImmediate(() => this.onmessage?.(message));
  }
}
