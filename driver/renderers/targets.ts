/** Stands between a native app's Chromium and Playwright, to time the coming and going of its pages. */
import type { ConnectOverCDPTransport } from "playwright-core";
import type { Transport } from "./transport.ts";

/** Marks the driver's own calls. It is far above Playwright's numbers. */
const OWN_ID = 2 ** 30;
const READY_ID = OWN_ID + 1;

export interface Target {
  targetId: string;
  type: string;
  browserContextId?: string;
}

interface Message {
  id?: number;
  method?: string;
  sessionId?: string;
  params?: { sessionId?: string; targetInfo?: Target; requestId?: string };
}

export type Call = [method: string, params: object];

export class Targets implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  /** The calls to make to a page after Playwright's first ones, while it is still held. */
  beforeRun = (_target: Target): Call[] => [];
  /** Runs once the browser has read those calls. */
  onReady = () => {};
  /** Runs before Playwright hears how a request has fared. */
  onOutcome = (_requestId: string) => {};
  /** Runs when the browser has gone, while Playwright still takes it for connected. */
  beforeClose = async () => {};
  #held: Message[] | undefined = [];
  #closed = false;
  readonly #pages = new Map<string | undefined, Target>();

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
    const { id, method, sessionId } = message;
    if (this.#closed) {
      setImmediate(() => this.onmessage?.({ id, sessionId, error: { message: "The app has ended." } }));
      return;
    }
    const target = method === "Runtime.runIfWaitingForDebugger" && this.#pages.get(sessionId);
    for (const [method, params] of target ? this.beforeRun(target) : [])
      this.inner.send({ id: OWN_ID, sessionId, method, params });
    this.inner.send(message);
    // A page that has no process yet answers nothing, so the browser is asked.
    if (target) this.inner.send({ id: READY_ID, method: "Browser.getVersion" });
  }

  close(): void {
    this.inner.close();
  }

  #receive(message: Message): void {
    const { id, method, sessionId, params } = message;
    if (id === READY_ID) this.onReady();
    if (id === OWN_ID || id === READY_ID) return;
    if (method === "Network.responseReceived" || method === "Network.loadingFailed")
      this.onOutcome(params?.requestId ?? "");
    if (!sessionId && (method === "Target.attachedToTarget" || method === "Target.detachedFromTarget")) {
      if (this.#held) return void this.#held.push(message);
      if (params?.targetInfo?.type === "page") this.#pages.set(params.sessionId, params.targetInfo);
      else this.#pages.delete(params?.sessionId);
    }
    this.onmessage?.(message);
  }

  async #lose(reason?: string): Promise<void> {
    this.#closed = true;
    for (const [sessionId, { targetId }] of this.#pages)
      this.onmessage?.({ method: "Target.detachedFromTarget", params: { sessionId, targetId } });
    await this.beforeClose();
    this.onclose?.(reason);
  }
}
