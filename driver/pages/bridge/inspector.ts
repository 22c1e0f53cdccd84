/** Stands in for WebKit's inspector towards Playwright, for one webview. */
import type { ConnectOverCDPTransport } from "playwright-core";
import { rerouted, textsIn } from "../../playwright/bridge-sources.ts";
import { OWN_ID } from "../../playwright/webkit-calls.ts";
import type { Rect } from "../../protocol/shapes.ts";
import { messageOf } from "../../utils/errors.ts";
import type { Bootstrap } from "./bootstrap.ts";
import { type Document, type Documents, MAIN_FRAME, Thrown } from "./documents.ts";
import { translateEvents } from "./events.ts";
import type { Located, Remote } from "./page/types.ts";
import { readObjectId, remoteObject } from "./remote.ts";
import { ENTRY, ofExpression } from "./script.ts";

const TARGET = "page";
/** Calls that have nothing to switch here. */
const NEEDLESS = /\.enable$|^Network\.setResourceCachingDisabled$/;

interface Evaluation {
  expression: string;
  contextId?: number;
  returnByValue?: boolean;
}

interface FunctionCall {
  functionDeclaration: string;
  objectId: string;
  arguments: { objectId: string }[];
  returnByValue?: boolean;
}

export interface Natives {
  reload(): Promise<void>;
  /** A PNG of this part of the viewport. */
  picture(rect: Rect, from: "Page" | "Viewport"): Promise<Buffer>;
}

export class Inspector implements ConnectOverCDPTransport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  /** Events wait until Playwright has made its page. Until then nothing depends on the webview, which may be busy. */
  #held: object[] | undefined = [];
  #closed = false;

  constructor(
    private readonly documents: Documents,
    private readonly bootstrap: Bootstrap,
    private readonly natives: Natives,
  ) {
    translateEvents(documents, (method, params) => this.#fromTarget({ method, params }, this.#held));
  }

  open(): void {
    this.#deliver({ method: "Target.targetCreated", params: { targetInfo: { targetId: TARGET, type: "page" } } });
  }

  release(): void {
    for (const event of this.#held ?? []) this.#fromTarget(event);
    this.#held = undefined;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.documents.close();
    this.onclose?.();
  }

  send = (outer: object): void => {
    const { id, params } = outer as { id: number; params?: { message?: string } };
    if (id !== OWN_ID) this.#deliver({ id, result: {} });
    if (params?.message) void this.#serve(JSON.parse(params.message));
  };

  /** Playwright takes one message in each turn of the event loop, as from a socket. */
  #deliver(message: object): void {
    setImmediate(() => this.#closed || this.onmessage?.(message));
  }

  #fromTarget(message: object, held?: object[]): void {
    if (held) return void held.push(message);
    const params = { targetId: TARGET, message: JSON.stringify(message) };
    this.#deliver({ method: "Target.dispatchMessageFromTarget", params });
  }

  async #serve({ id, method, params }: { id: number; method: string; params: never }): Promise<void> {
    let outcome: object;
    try {
      const serve = this.#methods[method];
      if (!serve && !NEEDLESS.test(method)) throw new Error(`The bridge has no ${method}.`);
      outcome = { result: (await serve?.(params)) ?? {} };
    } catch (error) {
      const thrown = { wasThrown: true, result: { description: messageOf(error) } };
      outcome = error instanceof Thrown ? { result: thrown } : { error: { message: messageOf(error) } };
    }
    if (id !== OWN_ID) this.#fromTarget({ id, ...outcome });
  }

  async #call(document: Document, run: string, handles: number[], how: object, texts: string[] = []) {
    const codes = texts.map((text): [string, string] => [text, rerouted(text, ENTRY)]);
    const result = await this.documents.call<Remote>(
      document,
      "call",
      [run, `[${handles}]`, JSON.stringify(how)],
      codes,
    );
    return { result: remoteObject(document, result) };
  }

  #object(objectId: string): [Document, number] {
    const [id, handle] = readObjectId(objectId);
    return [this.documents.byId(id), handle];
  }

  readonly #methods: Record<string, (params: never) => unknown> = {
    "Page.getResourceTree": () => ({ frameTree: { frame: { id: MAIN_FRAME, loaderId: "0", url: "about:blank" } } }),
    "Page.setBootstrapScript": ({ source }: { source: string }) => this.bootstrap.set(source),
    "Page.reload": () => this.natives.reload(),
    "Page.snapshotRect": async ({ coordinateSystem, ...rect }: Rect & { coordinateSystem: "Page" | "Viewport" }) => ({
      dataURL: `data:image/png;base64,${(await this.natives.picture(rect, coordinateSystem)).toString("base64")}`,
    }),

    "Runtime.evaluate": ({ expression, contextId, returnByValue }: Evaluation) => {
      // Playwright sends these only to give the present document what its bootstrap script gives the later ones.
      if (!contextId && this.bootstrap.source.includes(expression)) return { result: { type: "undefined" } };
      const document = contextId ? this.documents.byId(contextId) : this.documents.inFrame(MAIN_FRAME);
      const code = rerouted(expression, ENTRY);
      return this.#call(document, ofExpression(code) ?? `() => {${code}\n}`, [], { byValue: returnByValue });
    },
    "Runtime.callFunctionOn": ({ functionDeclaration, objectId, arguments: args, returnByValue }: FunctionCall) => {
      const handles = args.map((arg) => readObjectId(arg.objectId)[1]);
      const how = { byValue: returnByValue, awaited: true };
      return this.#call(this.#object(objectId)[0], functionDeclaration, handles, how, textsIn(functionDeclaration));
    },
    "Runtime.getProperties": async ({ objectId }: { objectId: string }) => {
      const [document, handle] = this.#object(objectId);
      const found = await this.documents.call<[string, Remote][]>(document, "properties", [`${handle}`]);
      return {
        properties: found.map(([name, value]) => ({ name, enumerable: true, value: remoteObject(document, value) })),
      };
    },
    "Runtime.releaseObject": ({ objectId }: { objectId: string }) => {
      const [document, handle] = this.#object(objectId);
      document.released.push(handle);
    },

    // Playwright asks about nodes only to get from an iframe to its frame, and back. An iframe's id is its frame's.
    "DOM.getDocument": () => ({ root: { nodeId: 0 } }),
    "DOM.requestNode": async ({ objectId }: { objectId: string }) => {
      const [document, handle] = this.#object(objectId);
      const { frameId } = document;
      const found = await this.documents.call<Located>(document, "locate", [`${handle}`]);
      const showing = (token?: string) => this.documents.all().find((each) => token && each.token === token)?.frameId;
      const [owner = frameId, content = showing(found.content)] = [showing(found.owner), found.frameId];
      const node = { nodeId: objectId, frameId: owner, contentDocument: content && { frameId: String(content) } };
      const nodes = [{ nodeId: frameId, contentDocument: { frameId } }, node];
      this.#fromTarget({ method: "DOM.setChildNodes", params: { nodes } });
      return { nodeId: objectId };
    },
    "DOM.resolveNode": async ({ nodeId }: { nodeId: string }) => {
      const parent = this.documents.inFrame(nodeId).parent as Document;
      return { object: remoteObject(parent, await this.documents.call(parent, "owner", [JSON.stringify(nodeId)])) };
    },
  };
}
