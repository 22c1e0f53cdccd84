/** The documents of one webview, and the calls to them. */
import { EventEmitter } from "node:events";
import type { Told } from "./page/types.ts";
import { ascii, ENTRY, inScope, ofScript } from "./script.ts";

export const MAIN_FRAME = "main";
/** The library does not say when a script cannot be parsed, so the page is asked about a call that takes long. */
const CHECK_MS = 1000;
/** Documents that have spoken, and that no parent has named yet. */
const MAX_STRAYS = 200;

const NO_WAY_IN =
  "The bridge cannot reach this iframe: it is of another origin, and Electrobun puts its preload only into the top " +
  'document here. Run the test on a CEF build, or with runtime: "headless".';
const NO_EVAL =
  "The bridge cannot reach this iframe: it is of another origin, and its Content Security Policy forbids eval. " +
  'Run the test on a CEF build, or with runtime: "headless".';
const NO_REPLY =
  "The webview has no reply to the script. Its engine cannot parse it, or the machine was so busy that Electrobun 1.x " +
  "freed the reply unread.";

type Message = [kind: keyof Told, ...args: unknown[]];

export interface Document {
  /** Playwright's number for its context. */
  id: number;
  frameId: string;
  parent?: Document;
  /** Null for a document that the bridge is not in. */
  token: string | null;
  /** Whether it has its parent's origin. */
  near: boolean;
  secret: string;
  /** The texts that it has been sent as functions, and the handles that it may let go. */
  compiled: Set<string>;
  released: number[];
}

/** What a call threw in the page. */
export class Thrown extends Error {}

interface Pending {
  document: Document;
  timer: NodeJS.Timeout;
  resolve(value: never): void;
  reject(error: Error): void;
}

export class Documents extends EventEmitter<{
  attached: [frameId: string, parent: Document];
  detached: [frameId: string];
  navigated: [document: Document, url: string, name: string];
  dropped: [document: Document];
  failed: [frameId: string, url: string, type: string, status: number];
  told: [document: Document | undefined, ...message: Message];
}> {
  /** By frame. A frame that shows nothing yet has only a parent. */
  readonly #shown = new Map<string, Document>();
  readonly #parents = new Map<string, Document>();
  readonly #byToken = new Map<string, Document>();
  readonly #strays = new Map<string, { messages: Message[]; place?: [frameId: string, near: boolean] }>();
  readonly #pending = new Map<number, Pending>();
  #lastId = 0;

  /** `run` runs a script in the top document. */
  constructor(
    private readonly key: string,
    private readonly run: (script: string) => void,
  ) {
    super();
  }

  all(): Document[] {
    return [...this.#shown.values()];
  }

  inFrame(frameId: string): Document {
    return this.#shown.get(frameId) ?? gone();
  }

  byId(id: number): Document {
    return this.all().find((document) => document.id === id) ?? gone();
  }

  /** Takes what the script in the webview has posted. */
  hear(text: string): void {
    for (const [token, ...message] of JSON.parse(text) as [string, ...Message][]) this.#hear(String(token), message);
  }

  /** `args` are source text. `texts` are what the call may evaluate, each with the code that stands for it. */
  call<T>(document: Document, operation: string, args: string[], texts: [string, string][] = []): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#shown.get(document.frameId) !== document) gone();
      if (document.token === null) throw new Thrown(NO_WAY_IN);
      const id = ++this.#lastId;
      const compiled = texts.flatMap(([text, code]) => {
        const run = document.compiled.has(text) ? undefined : ofScript(code);
        document.compiled.add(text);
        return run ? `[${JSON.stringify(text)}, ${run}]` : [];
      });
      const extras = `{ released: [${document.released.splice(0)}], compiled: [${compiled}] }`;
      this.#send(document, id, [extras, id, `"${operation}"`, ...args]);
      const check = () => this.#send(document, 0, ["null", 0, '"check"', id]);
      this.#pending.set(id, { document, resolve, reject, timer: setTimeout(check, CHECK_MS).unref() });
    });
  }

  close(): void {
    this.#drop(MAIN_FRAME);
  }

  /** A script for an iframe goes down through its ancestors. */
  #send(document: Document, id: number, args: (string | number)[]): unknown {
    const script = `void ${ENTRY}("${this.key}", ${JSON.stringify(document.token)}, ${args.join(", ")})`;
    const { parent, frameId, near, secret } = document;
    if (!parent) return this.run(ascii(script));
    const message = JSON.stringify(near ? { script } : { script, secret, id, refusal: NO_EVAL });
    this.#send(parent, id, [
      "null",
      0,
      '"forward"',
      JSON.stringify(frameId),
      message,
      ...(near ? [inScope(script)] : []),
    ]);
  }

  #hear(token: string, message: Message): unknown {
    const [kind, ...args] = message;
    const document = this.#byToken.get(token);
    if (kind === "reply" || kind === "unknown") return this.#settle(kind, args as Parameters<Told["reply"]>);
    // The page is stopped, so its parent may not be able to name it.
    if (kind === "dialog" || kind === "unanswered") return void this.emit("told", document, ...message);
    if (!document) {
      const stray = this.#stray(token);
      if (kind === "document" || stray.messages.length > 0) stray.messages.push(message);
      if (kind === "document" && args[2] === true) stray.place = [MAIN_FRAME, true];
      return this.#place(token);
    }
    const frameId = String(args[0]);
    const isChild = this.#parents.get(frameId) === document;
    if (kind === "frame" && frameId.startsWith(`${token}.`) && !isChild) {
      this.#parents.set(frameId, document);
      this.emit("attached", frameId, document);
    } else if (kind === "gone" && isChild) {
      this.#drop(frameId);
      this.#parents.delete(frameId);
      this.emit("detached", frameId);
    } else if (kind === "hides" && isChild) {
      this.#show(frameId, null, false, [String(args[1]), String(args[2]), false, ""]);
    } else if (kind === "shows" && isChild) {
      if (this.#byToken.has(String(args[1]))) return;
      this.#stray(String(args[1])).place = [frameId, args[2] === true];
      this.#place(String(args[1]));
    } else this.emit("told", document, ...message);
  }

  #stray(token: string) {
    const stray = this.#strays.get(token) ?? { messages: [] };
    this.#strays.set(token, stray);
    if (this.#strays.size > MAX_STRAYS) this.#strays.delete(this.#strays.keys().next().value as string);
    return stray;
  }

  /** A document is shown once it has spoken and its frame is known, in either order. */
  #place(token: string): void {
    const { messages: [first, ...rest] = [], place } = this.#strays.get(token) ?? {};
    if (!first || !place) return;
    this.#strays.delete(token);
    if (place[0] !== MAIN_FRAME && !this.#parents.has(place[0])) return;
    this.#show(place[0], token, place[1], first.slice(1) as Parameters<Told["document"]>);
    for (const message of rest) this.#hear(token, message);
  }

  #show(frameId: string, token: string | null, near: boolean, [url, name, , secret]: Parameters<Told["document"]>) {
    this.#drop(frameId);
    const parent = this.#parents.get(frameId);
    const fresh = { id: ++this.#lastId, compiled: new Set<string>(), released: [] };
    const document = { ...fresh, frameId, parent, token, near, secret: String(secret) };
    this.#shown.set(frameId, document);
    if (token !== null) this.#byToken.set(token, document);
    this.emit("navigated", document, String(url), String(name));
  }

  #drop(frameId: string): void {
    const document = this.#shown.get(frameId);
    if (!document) return;
    for (const [child, parent] of this.#parents)
      if (parent === document && this.#parents.delete(child)) this.#drop(child);
    this.#shown.delete(frameId);
    this.emit("dropped", document);
    this.#byToken.delete(document.token ?? "");
    for (const [id, pending] of this.#pending)
      if (pending.document === document) this.#take(id)?.reject(new Error(GONE));
  }

  #take(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    clearTimeout(pending?.timer);
    return pending;
  }

  #settle(kind: "reply" | "unknown", [id, threw, value]: Parameters<Told["reply"]>): void {
    const pending = this.#take(id);
    if (kind === "unknown") pending?.reject(new Thrown(NO_REPLY));
    else if (threw) pending?.reject(new Thrown(String(value)));
    else pending?.resolve(value as never);
  }
}

const GONE = "The document is gone.";

function gone(): never {
  throw new Error(GONE);
}
