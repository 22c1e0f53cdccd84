/** Playwright's connection to the browser: a pipe, so that no port is open, on which served URLs read as `views://`. */
import type { Readable, Writable } from "node:stream";
import type { Size } from "../../image/geometry.ts";
import { ownUrlChanger } from "../../playwright/own-url.ts";
import { toServed, toViews, UNSERVED } from "./views-url.ts";

interface Command {
  method?: string;
  sessionId?: string;
  params?: Record<string, unknown>;
}

/** Playwright passes over the answer to a call with this id. */
export const UNANSWERED = -9999;

/** The option `screen`, by a page's target. Playwright would make the screen as small as the page that it resizes. */
export const screens = new Map<string | undefined, Size>();

function onScreen({ width, height }: Size, mobile: unknown): object {
  const turned = width > height ? { angle: 90, type: "landscapePrimary" } : { angle: 0, type: "portraitPrimary" };
  return { screenWidth: width, screenHeight: height, ...(mobile === true && { screenOrientation: turned }) };
}

const TAKES_URL = ["Page.navigate", "Fetch.continueRequest", "Network.setCookie"];

const AS_VIEWS = String.raw`.replace(/^http:\/\/([^/]+)\.(views|appdata)\.localhost/, "$2://$1")`;

function markUnserved(text: string): string {
  return text.startsWith('{"method":"Page.frameStartedNavigating"')
    ? text.replace(/(?<="url":")(?=views:|appdata:)/, UNSERVED)
    : text;
}

export class PipeTransport {
  onmessage?: (message: object) => void;
  onclose?: (reason?: string) => void;
  #parts: Buffer[] = [];
  /** By session. */
  readonly #targets = new Map<unknown, string | undefined>();
  readonly #withViewsUrl = ownUrlChanger(AS_VIEWS);

  constructor(
    private readonly toBrowser: Writable,
    fromBrowser: Readable,
  ) {
    toBrowser.on("error", () => {});
    fromBrowser.on("error", () => {});
    fromBrowser.on("data", (chunk: Buffer) => this.#read(chunk));
    fromBrowser.on("close", () => setImmediate(() => this.onclose?.("The browser has ended.")));
  }

  send(message: object): void {
    const { method = "", params, sessionId } = message as Command;
    const screen = method === "Emulation.setDeviceMetricsOverride" && screens.get(this.#targets.get(sessionId));
    let changed: object | undefined;
    if (TAKES_URL.includes(method) && typeof params?.url === "string") changed = { url: toServed(params.url) };
    else if (screen) changed = onScreen(screen, params?.mobile);
    else if (method === "Runtime.evaluate") {
      const expression = this.#withViewsUrl(String(params?.expression));
      if (expression) changed = { expression };
    }
    this.toBrowser.write(`${JSON.stringify(changed ? { ...message, params: { ...params, ...changed } } : message)}\0`);
  }

  close(): void {
    this.toBrowser.end();
  }

  /** A page of Electrobun's cannot open a window. Only the headless shell has a flag for that, and a full Chrome has none. */
  #receive(message: Command): void {
    const { targetInfo, sessionId } = message.params ?? {};
    const { type, openerId, targetId } = (targetInfo ?? {}) as Record<string, string | undefined>;
    if (message.method === "Target.attachedToTarget") this.#targets.set(sessionId, targetId);
    if (message.method === "Target.detachedFromTarget") this.#targets.delete(sessionId);
    if (message.method === "Target.attachedToTarget" && type === "page" && openerId) {
      // Its opener waits until it runs, and it is to ask for nothing.
      this.send({ id: UNANSWERED, sessionId, method: "Fetch.enable" });
      this.send({ id: UNANSWERED, sessionId, method: "Runtime.runIfWaitingForDebugger" });
      this.send({ id: UNANSWERED, method: "Target.closeTarget", params: { targetId } });
    } else this.onmessage?.(message);
  }

  #read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(0); end !== -1; end = chunk.indexOf(0, start)) {
      const text = Buffer.concat([...this.#parts.splice(0), chunk.subarray(start, end)]).toString();
      // Playwright expects what one message has set off to run before the next arrives.
      setImmediate(() => this.#receive(JSON.parse(toViews(markUnserved(text)))));
      start = end + 1;
    }
    if (start < chunk.length) this.#parts.push(chunk.subarray(start));
  }
}
