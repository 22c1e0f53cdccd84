/** Routes for the main process's `fetch`, which no page's network sees. */
import type { BrowserContext } from "playwright-core";
import type { Context } from "../core/context.ts";
import { contextsOf } from "../pages/context/index.ts";
import type { FetchOutcome, FetchParts } from "../protocol/shapes.ts";
import { brief, checkEach } from "../utils/checks.ts";
import { asUser } from "../utils/steps.ts";
import { type UrlPattern, urlMatcher } from "../utils/url-pattern.ts";
import {
  changedParts,
  type FetchRequest,
  type FetchResponse,
  type FulfillOptions,
  type RequestChanges,
  requestOf,
  responseOf,
  responseParts,
} from "./fetch-parts.ts";

/** A `fetch` that waits for the script. Its calls are those of Playwright's `Route`. */
export interface FetchRoute {
  request(): FetchRequest;
  fulfill(options?: FulfillOptions): Promise<void>;
  /** Makes the app's `fetch` reject, with this `code` on its error. */
  abort(errorCode?: string): Promise<void>;
  /** Sends the request out. */
  continue(changes?: RequestChanges): Promise<void>;
  /** Leaves the request to the routes that were added earlier. */
  fallback(changes?: RequestChanges): Promise<void>;
  /** Sends the request out and gives the response, for `fulfill({ response })`. */
  fetch(changes?: RequestChanges): Promise<FetchResponse>;
}

export type FetchHandler = (route: FetchRoute, request: FetchRequest) => unknown;

interface Entry {
  pattern: UrlPattern;
  matches(url: string): boolean;
  handler: FetchHandler;
  times: number;
}

export class Fetches {
  /** The latest comes first. */
  #routes: Entry[] = [];
  readonly #waiting = new Map<number, string>();

  constructor(private readonly context: Context) {
    const { channel, life } = context;
    channel.on({
      installed: () => this.#routes.length > 0 && channel.send("routeFetch", true),
      fetch: (heldAs, url) => void asUser(() => this.#serve(heldAs, url)),
    });
    life.obstacles.push(() => {
      const [url] = this.#waiting.values();
      return url && `The app's fetch of ${url} waits for its route's answer.`;
    });
    const { front, onAdopt } = contextsOf(context);
    this.#followOffline(front.context, () => true);
    // A context that joins is first told all that was set before, which is no news.
    onAdopt.push((pages) => this.#followOffline(pages, () => front.all().includes(pages)));
  }

  /** The main process is offline whenever a script says so of the pages. */
  #followOffline(pages: BrowserContext, counts: () => boolean): void {
    const { context } = this;
    const setOffline = pages.setOffline.bind(pages);
    pages.setOffline = async (offline) => {
      const result = await setOffline(offline);
      if (!counts()) return result;
      if (!context.info.hasAgent) context.journal.notes.add("Without the agent, the main process does not go offline.");
      else context.channel.send("setOffline", offline);
      context.forAgent.offline = offline;
      await context.catchUp();
      return result;
    };
  }

  route(pattern: UrlPattern, handler: FetchHandler, options: { times?: number } = {}): Promise<void> {
    return this.#reroute(`Route the main process's fetch of ${titleOf(pattern)}`, () => {
      checkEach("route", options, {
        times: ["a whole number above 0", (value) => Number.isInteger(value) && Number(value) > 0],
      });
      if (typeof handler !== "function") throw new Error(`route takes a function, not ${brief(handler)}.`);
      return [{ pattern, matches: urlMatcher(pattern), handler, times: options.times ?? Infinity }, ...this.#routes];
    });
  }

  unroute(pattern: UrlPattern, handler?: FetchHandler): Promise<void> {
    const isMeant = (entry: Entry) =>
      (pattern instanceof RegExp ? String(entry.pattern) === String(pattern) : entry.pattern === pattern) &&
      (!handler || entry.handler === handler);
    return this.#reroute(`Stop routing the main process's fetch of ${titleOf(pattern)}`, () =>
      this.#routes.filter((entry) => !isMeant(entry)),
    );
  }

  #reroute(title: string, next: () => Entry[]): Promise<void> {
    return this.context.hook(title, () => {
      this.#routes = next();
      return this.context.ask("routeFetch", this.#routes.length > 0);
    });
  }

  async #serve(heldAs: number, url: string): Promise<void> {
    const { channel, journal } = this.context;
    let own: FetchParts | undefined;
    let changes: FetchParts = {};
    let outcome: FetchOutcome | undefined;
    this.#waiting.set(heldAs, url);
    try {
      for (const entry of this.#routes) {
        if (outcome || entry.times === 0 || !entry.matches(changes.url ?? url)) continue;
        entry.times--;
        own ??= await channel.request("readFetch", heldAs).catch(() => undefined);
        if (!own) return;
        const answer = await this.#offer(entry.handler, heldAs, own, changes);
        if ("fallback" in answer) changes = answer.fallback;
        else outcome = answer;
      }
      outcome ??= Object.keys(changes).length > 0 ? { send: changes } : {};
    } finally {
      // A pattern that throws has left no outcome.
      outcome ??= { abort: "failed" };
      this.#waiting.delete(heldAs);
      channel.send("settleFetch", heldAs, outcome);
      const what = outcome.response ? `fulfilled with ${outcome.response.status}` : outcome.abort ? "aborted" : "sent";
      journal.add("fetch", `${url}: ${what}`);
    }
  }

  #offer(handler: FetchHandler, heldAs: number, own: FetchParts, changes: FetchParts) {
    const { context } = this;
    const request = requestOf({ ...own, ...changes });
    const changed = (owner: string, more: RequestChanges = {}) => ({ ...changes, ...changedParts(owner, more) });
    type Answer = FetchOutcome | { fallback: FetchParts };
    return new Promise<Answer>((resolve) => {
      let settled = false;
      const settle = (title: string, decide: () => Answer | Promise<Answer>) =>
        context.hook(`${title} the fetch of ${request.url()}`, async () => {
          const answer = await decide();
          if (settled) throw new Error(`The fetch of ${request.url()} is answered already.`);
          settled = true;
          resolve(answer);
        });
      const route: FetchRoute = {
        request: () => request,
        fulfill: (options = {}) => settle("Fulfil", async () => ({ response: await responseParts(options) })),
        abort: (errorCode) => settle("Abort", () => ({ abort: errorCode || "failed" })),
        continue: (more) => settle("Let through", () => ({ send: changed("continue", more) })),
        fallback: (more) => settle("Pass on", () => ({ fallback: changed("fallback", more) })),
        fetch: (more) =>
          context.hook(`Fetch ${request.url()}`, async () =>
            responseOf(await context.ask("tryFetch", heldAs, changed("fetch", more))),
          ),
      };
      void (async () => handler(route, request))().catch((error) => {
        resolve({ abort: "failed" });
        throw error;
      });
    });
  }
}

const titleOf = (pattern: UrlPattern) => (typeof pattern === "function" ? "what a function picks" : String(pattern));
