/** Stands between a native app's Chromium and Playwright, to time the coming and going of its pages. */
import type { ConnectOverCDPTransport } from "playwright-core";
import type { Transport } from "../transport.ts";
import { type Send, wake } from "./wake.ts";

/** The driver's own calls count from here, far above Playwright's numbers. */
const OWN_IDS = 2 ** 30;

export interface Target {
  targetId: string;
  type: string;
  openerId?: string;
  browserContextId?: string;
}

interface Message {
  id?: number;
  method?: string;
  sessionId?: string;
  params?: { sessionId?: string; targetInfo?: Target; offline?: boolean };
  result?: unknown;
}

/** The views that load nothing until their pages are set up. */
export interface HeldViews {
  /** Asked once for each new page that no other page has opened. */
  owns(): boolean;
  /** Runs for each once its page has all that a first document needs, or has gone. */
  onReady(): void;
}

export type Call = [method: string, params: object];

export class Targets implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  /** The calls to make to a page after Playwright's first ones, while it is still held. */
  beforeRun = (_target: Target): Call[] => [];
  heldViews: HeldViews | undefined;
  /** Runs when the browser has gone, while Playwright still takes it for connected. */
  beforeClose = async () => {};
  #held: Message[] | undefined = [];
  #closed = false;
  readonly #pages = new Map<string | undefined, Target>();
  /** The sessions that Playwright does not know of yet, and those of held views that it has yet to set up. */
  readonly #waking = new Set<string | undefined>();
  readonly #woken = new Set<string | undefined>();
  readonly #calls = new Map<number, { sessionId?: string; answer(result?: unknown): void }>();
  /** The call that has taken each page offline. CEF's next document would have `navigator.onLine` true again. */
  readonly #offline = new Map<string | undefined, Call | undefined>();
  #nextId = OWN_IDS;

  constructor(private readonly inner: Transport) {
    inner.onmessage = (message) => this.#receive(message);
    inner.onclose = (reason) => void this.#lose(reason);
    inner.open();
  }

  /** Until this is called Playwright learns of no page, so that its context can be set up first. */
  admit(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const message of held) this.#receive(message);
  }

  send(message: Message): void {
    const { id, method, sessionId, params } = message;
    if (this.#closed) {
      setImmediate(() => this.onmessage?.({ id, sessionId, error: { message: "The app has ended." } }));
      return;
    }
    if (method === "Network.emulateNetworkConditions")
      this.#offline.set(sessionId, params?.offline ? [method, params] : undefined);
    const target = method === "Runtime.runIfWaitingForDebugger" && this.#pages.get(sessionId);
    const send = this.#sender(sessionId);
    for (const call of target ? this.beforeRun(target) : []) void send(...call);
    this.inner.send(message);
    // A page answers in order.
    if (target && this.#woken.delete(sessionId)) void send("Page.getFrameTree").then(() => this.heldViews?.onReady());
  }

  /** Makes a call in the browser's own session, whose events Playwright gets. */
  tell(call: Call): void {
    if (!this.#closed) void this.#sender()(...call);
  }

  close(): void {
    this.inner.close();
  }

  #sender(sessionId?: string): Send {
    return (method, params) =>
      new Promise((answer) => {
        this.#calls.set(this.#nextId, { sessionId, answer });
        this.inner.send({ id: this.#nextId++, sessionId, method, params });
      });
  }

  #receive(message: Message): void {
    const { id = 0, method, sessionId } = message;
    if (id >= OWN_IDS) {
      this.#calls.get(id)?.answer(message.result);
      return void this.#calls.delete(id);
    }
    if (this.#waking.has(sessionId)) return;
    const offline = method === "Page.frameNavigated" && this.#offline.get(sessionId);
    if (offline) void this.#sender(sessionId)(...offline);
    if (sessionId || (method !== "Target.attachedToTarget" && method !== "Target.detachedFromTarget"))
      this.onmessage?.(message);
    else if (this.#held) this.#held.push(message);
    else if (method === "Target.attachedToTarget") void this.#attached(message);
    else this.#detached(message);
  }

  async #attached(message: Message): Promise<void> {
    const { sessionId, targetInfo } = message.params ?? {};
    if (targetInfo?.type !== "page") return this.onmessage?.(message);
    if (!targetInfo.openerId && this.heldViews?.owns()) {
      this.#waking.add(sessionId);
      await wake(this.#sender(sessionId));
      if (!this.#waking.delete(sessionId) || this.#closed) return this.heldViews.onReady();
      this.#woken.add(sessionId);
    }
    this.#pages.set(sessionId, targetInfo);
    this.onmessage?.(message);
  }

  #detached(message: Message): void {
    const sessionId = message.params?.sessionId;
    this.#pages.delete(sessionId);
    this.#offline.delete(sessionId);
    for (const call of this.#calls.values()) if (call.sessionId === sessionId) call.answer();
    if (this.#woken.delete(sessionId)) this.heldViews?.onReady();
    if (!this.#waking.delete(sessionId)) this.onmessage?.(message);
  }

  async #lose(reason?: string): Promise<void> {
    this.#closed = true;
    for (const [sessionId, { targetId }] of this.#pages)
      this.onmessage?.({ method: "Target.detachedFromTarget", params: { sessionId, targetId } });
    await this.beforeClose();
    this.onclose?.(reason);
  }
}
