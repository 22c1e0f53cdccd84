/** The main process's `fetch`. While a script has routes, each call waits for the driver's word. */
import type { FetchOutcome, FetchParts } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";

interface Held {
  request: Request;
  /** Bun's own options, such as `unix` and `proxy`, which a `Request` does not keep. */
  extra: RequestInit;
  settle(outcome: FetchOutcome): void;
}

const bytesOf = (body: string | undefined) => (body ? Buffer.from(body, "base64") : undefined);

async function partsOf(message: Request | Response): Promise<FetchParts> {
  const body = Buffer.from(await message.arrayBuffer()).toString("base64");
  return { url: message.url, headers: [...message.headers], body };
}

export function serveFetch({ channel, settings }: Agent): void {
  const original = globalThis.fetch;
  let offline = settings.offline ?? false;
  const held = new Map<number, Held>();
  let routing = false;
  let lastHeld = 0;

  const require = (heldAs: number): Held => {
    const found = held.get(heldAs);
    if (!found) throw new Error("The app has given this request up.");
    return found;
  };

  /** Fails as Bun does where it reaches no server. A Unix socket needs no network. */
  function network(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    if (!offline || (init && "unix" in init)) return original(input, init);
    const error = new TypeError("Unable to connect. The test has taken the app offline.");
    return Promise.reject(Object.assign(error, { code: "ConnectionRefused" }));
  }

  async function send({ request, extra }: Held, changes: FetchParts, by = network): Promise<Response> {
    const { url = request.url, method = request.method, headers = request.headers } = changes;
    const own = changes.body === undefined && request.body && (await request.clone().arrayBuffer());
    const body = own || bytesOf(changes.body);
    return by(url, { ...extra, method, headers, body, redirect: request.redirect, signal: request.signal });
  }

  async function routed(input: string | URL | Request, init: RequestInit = {}): Promise<Response> {
    const request = new Request(input, init);
    request.signal.throwIfAborted();
    const heldAs = ++lastHeld;
    const entry: Held = { request, extra: init, settle() {} };
    const outcome = await new Promise<FetchOutcome>((settle, reject) => {
      held.set(heldAs, Object.assign(entry, { settle }));
      request.signal.addEventListener("abort", () => reject(request.signal.reason));
      channel.report("fetch", heldAs, request.url);
    }).finally(() => held.delete(heldAs));
    if (outcome.abort) throw Object.assign(new TypeError(`fetch failed: ${outcome.abort}`), { code: outcome.abort });
    // A body that is a stream goes on as one.
    if (!outcome.response) return outcome.send ? send(entry, outcome.send) : network(request, withoutBody(init));
    const { status, headers, body } = outcome.response;
    return Object.defineProperty(new Response(bytesOf(body), { status, headers }), "url", { value: request.url });
  }

  // The app may keep a reference before a script adds a route.
  globalThis.fetch = new Proxy(original, {
    apply: (_, self, args: Parameters<typeof routed>) =>
      (routing || offline) && /^https?:/i.test(args[0] instanceof Request ? args[0].url : String(args[0]))
        ? (routing ? routed : network)(...args)
        : Reflect.apply(original, self, args),
  });

  channel.handle({
    routeFetch: (on) => {
      routing = on;
    },
    setOffline: (on) => {
      offline = on;
    },
    async readFetch(heldAs) {
      const { request } = require(heldAs);
      return { ...(await partsOf(request.clone())), method: request.method };
    },
    async tryFetch(heldAs, changes) {
      const response = await send(require(heldAs), changes, original);
      return { ...(await partsOf(response)), status: response.status };
    },
    settleFetch: (heldAs, outcome) => held.get(heldAs)?.settle(outcome),
  });
}

/** The request has both already, with the type that a form's body has given it. */
function withoutBody({ body: _, headers: __, ...rest }: RequestInit): RequestInit {
  return rest;
}
