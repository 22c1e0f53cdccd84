/** The driver's own line to a WebKit view, on the transport that it shares with Playwright. */
import { EventEmitter } from "node:events";
import type { ConnectOverCDPTransport, Page } from "playwright-core";
import { OWN_ID } from "./webkit-calls.ts";
import { announcingFrames, type FrameTree } from "./webkit-new-frames.ts";

interface Message {
  id?: number;
  method?: string;
  error?: { message: string };
  result?: unknown;
  params?: {
    targetId?: string;
    newTargetId?: string;
    message?: string;
    targetInfo?: { targetId: string; type: string; isProvisional?: boolean };
  };
}

interface Events {
  /** A page that goes to another site gets another process, and a target with it. */
  target: [targetId: string];
  paused: [targetId: string, event: { callFrames: { callFrameId: string }[] }];
  resumed: [];
}

const GONE = { error: { message: "The page has gone." } };

export const sessions = new WeakMap<Page, ViewSession>();

export const sessionOf = (page: Page) => sessions.get(page) as ViewSession;

export class ViewSession extends EventEmitter<Events> implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  targetId = "";
  readonly #open = new Map<number | undefined, { targetId: string; settle(answer: Message): void }>();
  #lastId = OWN_ID;
  #knowsFrames = false;

  constructor(private readonly inner: ConnectOverCDPTransport) {
    super();
    const treeOf = async (targetId?: string) =>
      (await this.call<{ frameTree: FrameTree }>("Page.getResourceTree", {}, targetId)).frameTree;
    const pass = announcingFrames(treeOf, (message) => this.onmessage?.(message));
    inner.onmessage = (message) => this.#isOwn(message) || pass(message);
    inner.onclose = (reason) => {
      for (const { settle } of this.#open.values()) settle(GONE);
      this.onclose?.(reason);
    };
  }

  open = () => this.inner.open?.();
  send = (message: object) => this.inner.send(message);
  close = () => this.inner.close();

  call<Result>(method: string, params: object = {}, targetId = this.targetId): Promise<Result> {
    const id = ++this.#lastId;
    return new Promise<Result>((resolve, reject) => {
      const settle = ({ result, error }: Message) =>
        error ? reject(new Error(error.message)) : resolve(result as Result);
      this.#open.set(id, { targetId, settle });
      const message = JSON.stringify({ id, method, params });
      this.send({ id, method: "Target.sendMessageToTarget", params: { targetId, message } });
    }).finally(() => this.#open.delete(id));
  }

  #isOwn(message: Message): boolean {
    const { id = 0, method, params: { targetId = "", newTargetId, targetInfo, message: text = "" } = {} } = message;
    if (message.error) this.#open.get(id)?.settle(message);
    if (targetInfo?.type === "page") this.emit("target", targetInfo.targetId);
    if (targetInfo?.type === "page" && !targetInfo.isProvisional) this.targetId = targetInfo.targetId;
    this.targetId = newTargetId ?? this.targetId;
    if (method === "Target.targetDestroyed")
      for (const call of this.#open.values()) if (call.targetId === targetId) call.settle(GONE);
    if (text.startsWith('{"method":"Debugger.paused"')) this.emit("paused", targetId, JSON.parse(text).params);
    if (text.startsWith('{"method":"Debugger.resumed"') || newTargetId) this.emit("resumed");
    // WebKit puts an answer's id last, and the bridge puts it first.
    const answered = Number((/^\{"id":(\d+)/.exec(text) ?? /"id":(\d+)\}$/.exec(text.slice(-20)))?.[1]);
    this.#open.get(answered)?.settle(JSON.parse(text));
    if (id > OWN_ID || answered > OWN_ID) return true;
    if (this.#knowsFrames) return false;
    // Playwright throws, uncaught, if it hears that a page has loaded before it has taken the page's frames in, which
    // it does a few promises after it gets them. It takes those for loaded anyway.
    if (text.includes('"frameTree":')) setImmediate(() => (this.#knowsFrames = true));
    return /^\{"method":"Page\.(?:load|domContent)EventFired"/.test(text);
  }
}
