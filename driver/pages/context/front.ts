/**
 * `app.context()`. An app's pages are spread over several of Playwright's contexts, which come after the app has
 * started. This one stands for them all: what is set on it is set on each, also on those that come later.
 */
import { EventEmitter } from "node:events";
import { format, parse } from "node:path";
import type { BrowserContext } from "playwright-core";
import type { Life } from "../../core/life.ts";
import { quietly } from "../../playwright/quietly.ts";

type Call = (context: BrowserContext) => unknown;
type Methods = Record<string, (...args: unknown[]) => unknown>;

interface Waiting {
  predicate?(value: unknown): unknown;
  timeout?: number;
}

const SETTINGS = [
  ...["route", "routeWebSocket", "routeFromHAR", "unroute", "unrouteAll"],
  ...["addInitScript", "exposeBinding", "exposeFunction", "grantPermissions", "clearPermissions"],
  ...["setExtraHTTPHeaders", "setGeolocation", "setHTTPCredentials", "setOffline"],
];
const TIMEOUTS = ["setDefaultTimeout", "setDefaultNavigationTimeout"];
const CLOCK = ["install", "fastForward", "pauseAt", "resume", "runFor", "setFixedTime", "setSystemTime"];
const LISTENING = ["on", "once", "off", "addListener", "prependListener", "removeListener", "removeAllListeners"];

const each = (names: string[], make: (name: string) => unknown) =>
  Object.fromEntries(names.map((name) => [name, make(name)]));
const invoke = (owner: object, name: string, args: unknown[]) => (owner as Methods)[name]?.(...args);

export class Front {
  readonly context: BrowserContext;
  /** The oldest is first. */
  readonly #open = new Set<BrowserContext>();
  /** What has been set, in order, and what each call has returned for each context. */
  readonly #calls = new Map<Call, unknown[]>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #forwarders = new Map<string, (value: unknown) => void>();

  constructor(
    private readonly life: Life,
    close: () => Promise<void>,
  ) {
    const own: Record<string | symbol, unknown> = {
      ...each(
        SETTINGS,
        (name) =>
          (...args: unknown[]) =>
            this.#set((context) => invoke(context, name, args)),
      ),
      ...each(TIMEOUTS, (name) => (ms: number) => void this.#set((context) => invoke(context, name, [ms]))),
      ...each(LISTENING, (name) => (...args: unknown[]) => {
        invoke(this.#events, name, args);
        return this.context;
      }),
      clock: each(
        CLOCK,
        (name) =>
          (...args: unknown[]) =>
            this.#set(({ clock }) => invoke(clock, name, args)),
      ),
      tracing: this.#tracing(),
      pages: () => [...this.#open].flatMap((context) => context.pages()),
      waitForEvent: (event: string, options: Waiting | Waiting["predicate"] = {}) =>
        this.#waitFor(event, typeof options === "function" ? { predicate: options } : options),
      newCDPSession: (target: Parameters<BrowserContext["newCDPSession"]>[0]) =>
        ("context" in target ? target : target.page()).context().newCDPSession(target),
      isClosed: () => life.ended,
      close,
    };
    this.context = new Proxy(own, {
      // `await`, `expect` and `console.log` probe an object for such names.
      get: (_, name) =>
        name in own || typeof name === "symbol" || name === "then" ? own[name] : this.#fromFirst(name),
    }) as unknown as BrowserContext;
    this.#events.on("newListener", (event) => this.#forward(event));
    this.#events.on("removeListener", (event) => this.#events.listenerCount(event) > 0 || this.#stopForwarding(event));
  }

  /** Whether anything has been set that a page should have from its first document on. */
  get isUsed(): boolean {
    return this.#calls.size + this.#forwarders.size > 0;
  }

  all(): BrowserContext[] {
    return [...this.#open];
  }

  async add(context: BrowserContext): Promise<void> {
    // A call that is made meanwhile joins this loop.
    for (const [call, results] of this.#calls) results.push(await call(context));
    this.#open.add(context.once("close", () => this.#open.delete(context)));
    for (const [event, forward] of this.#forwarders) invoke(context, "on", [event, forward]);
    for (const page of context.pages()) this.#events.emit("page", page);
  }

  end(): void {
    this.#events.emit("close", this.context);
  }

  /** Resolves as Playwright's calls do, to what undoes the call. */
  async #set(call: Call): Promise<AsyncDisposable & { dispose(): Promise<void> }> {
    const results: unknown[] = [];
    this.#calls.set(call, results);
    try {
      results.push(...(await this.#onEach(call)));
    } catch (error) {
      this.#calls.delete(call);
      throw error;
    }
    const dispose = async () => {
      this.#calls.delete(call);
      await Promise.allSettled(results.map((result) => result && invoke(result, "dispose", [])));
    };
    return { dispose, [Symbol.asyncDispose]: dispose };
  }

  /** One context makes the step in the report. One that closes meanwhile fails nothing. */
  #onEach(call: (context: BrowserContext, index: number) => unknown): Promise<unknown[]> {
    return Promise.all(
      this.all().map((context, index) => {
        const run = async () => call(context, index);
        return (index === 0 ? run() : quietly(context, run)).catch((error) => {
          if (!context.isClosed()) throw error;
        });
      }),
    );
  }

  #tracing(): object {
    const started: Call[] = [];
    const start = (name: string) => (options: unknown) => {
      const call: Call = ({ tracing }) => invoke(tracing, name, [options]);
      started.push(call);
      return this.#set(call);
    };
    // A trace file holds one context.
    const stop =
      (name: string) =>
      async ({ path }: { path?: string } = {}) => {
        for (const call of started.splice(name === "stop" ? 0 : 1)) this.#calls.delete(call);
        if (path && this.#open.size === 0)
          throw new Error(
            `tracing.${name}: the app has no open page, so no trace is left. Stop the trace before the app closes.`,
          );
        const numbered = (file: string, index: number) =>
          index === 0 ? file : format({ ...parse(file), base: undefined, name: `${parse(file).name}-${index}` });
        await this.#onEach(({ tracing }, index) => invoke(tracing, name, [{ path: path && numbered(path, index) }]));
      };
    const group =
      (name: string) =>
      async (...args: unknown[]) =>
        invoke(this.#fromFirst("tracing") as object, name, args);
    return {
      ...each(["start", "startChunk"], start),
      ...each(["stop", "stopChunk"], stop),
      ...each(["group", "groupEnd"], group),
    };
  }

  #fromFirst(name: string): unknown {
    const [first] = this.#open;
    if (!first) {
      const why = this.life.endReason ?? "The app has none yet. Before it starts, use contextOptions.storageState.";
      throw new Error(`app.context().${name} needs a page. ${why}`);
    }
    const value = Reflect.get(first, name);
    return typeof value === "function" ? value.bind(first) : value;
  }

  /** Only an event that has a listener is forwarded: Playwright dismisses a dialog that has none. */
  #forward(event: string): void {
    if (this.#forwarders.has(event) || ["newListener", "removeListener", "close"].includes(event)) return;
    const forward = (value: unknown) => void this.#events.emit(event, value);
    this.#forwarders.set(event, forward);
    for (const context of this.#open) invoke(context, "on", [event, forward]);
  }

  #stopForwarding(event: string): void {
    const forward = this.#forwarders.get(event);
    for (const context of forward ? this.#open : []) invoke(context, "off", [event, forward]);
    this.#forwarders.delete(event);
  }

  #waitFor(event: string, { predicate, timeout }: Waiting): Promise<unknown> {
    let listener = async (_value: unknown) => {};
    const seen = new Promise((resolve, reject) => {
      listener = (value) =>
        (async () => !predicate || predicate(value))().then((fits) => void (fits && resolve(value)), reject);
    });
    this.#events.on(event, listener);
    return this.life
      .within(`The app's pages had no ${predicate ? "matching " : ""}"${event}" event.`, seen, { timeout })
      .finally(() => this.#events.off(event, listener));
  }
}
