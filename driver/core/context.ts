import type { Args, Requests, Result } from "../protocol/calls.ts";
import type { AgentSettings } from "../protocol/settings.ts";
import type { Installation } from "../protocol/shapes.ts";
import { messageOf } from "../utils/errors.ts";
import { isAside, step } from "../utils/steps.ts";
import { Channel } from "./channel.ts";
import type { RealDesktop } from "./desktop.ts";
import { type AppEvents, Events, type Listener } from "./events.ts";
import { Journal } from "./journal.ts";
import { Life, notYet, patiently, type WaitOptions } from "./life.ts";
import { type Renderer, Scene } from "./scene.ts";

const AGENT_EVENTS = ["dialog", "contextmenu", "notification", "shell", "navigation", "download", "rpc"];

export interface AppInfo {
  runtime: "native" | "headless";
  /** "unknown" where a built app does not say. */
  electrobunVersion: string;
  /** The values of Electrobun's `renderer` option that this app can have. */
  renderers: ("cef" | "native")[];
  defaultRenderer: "cef" | "native";
  /** What draws a window that has the default renderer. */
  picturesAs: Renderer;
  /** Whether pages are reached through the bridge, where the renderer has no debugging endpoint or it is left shut. */
  bridged?: boolean;
  /** Without the agent an app has pages and screenshots, and no native hooks. */
  hasAgent: boolean;
  /** Set once the SDK has loaded the library that WGPU needs. */
  hasDawn?: boolean;
  /** The app's private home. An attached app has none. */
  userDataDir?: string;
}

/** What every hook and runtime of one app works with. */
export class Context {
  readonly channel = new Channel(
    (error) => this.journal.fault(`The channel to the app broke: ${messageOf(error)}`),
    () => this.life.changed(),
  );
  readonly life = new Life();
  readonly events = new Events();
  readonly journal = new Journal(this.events);
  readonly scene = new Scene(this);
  /** With `desktop: "real"`. It is there before the hooks are made. */
  desktop: RealDesktop | undefined;
  /** What the agent has said of its process. */
  installation: Installation | undefined;
  /** Is added to the settings of the agent. */
  readonly forAgent: Partial<AgentSettings> = {};
  /** Each runs before each step of the script's. */
  readonly beforeStep = new Set<() => void>();
  readonly #features = new Map<unknown, unknown>();

  /** `howToGetAgent` ends the error of a hook on an app that has no agent. */
  constructor(
    readonly info: AppInfo,
    private readonly howToGetAgent = "",
    /** The launch's private folder. An attached app has none. */
    readonly folder?: string,
  ) {
    this.channel.on({ installed: (installation) => Object.assign(this, { installation }) });
  }

  /** This app's one instance of a feature, which holds that feature's state. */
  feature<T>(Feature: new (context: Context) => T): T {
    if (!this.#features.has(Feature)) this.#features.set(Feature, new Feature(this));
    return this.#features.get(Feature) as T;
  }

  /** Whether the app's thread waits for the driver, and so cannot answer. */
  get stopped(): boolean {
    return this.scene.dialog !== undefined || this.life.stops.size > 0;
  }

  step<T>(title: string, run: () => T | Promise<T>, subject?: object): Promise<T> {
    const begin = () => {
      if (!isAside()) this.#begin();
      if (!this.life.restarting) return run();
      return this.life.until(() => this.life.restarting && notYet("The app has not finished restarting.")).then(run);
    };
    return step(title, begin, subject);
  }

  /** A step that cannot work without the agent. */
  hook<T>(title: string, run: () => T | Promise<T>, subject?: object): Promise<T> {
    const checked = () => {
      this.needAgent(title);
      return run();
    };
    return this.step(title, checked, subject);
  }

  /** A hook whose caller may have given a timeout, which then holds for all the waits in it. */
  timed<T>(title: string, options: WaitOptions, run: () => T | Promise<T>): Promise<T> {
    return patiently(options, () => this.hook(title, run));
  }

  /** A hook that reads what the agent has reported, up to this moment. */
  read<T>(title: string, read: () => T | Promise<T>): Promise<T> {
    return this.hook(title, () => this.catchUp().then(read));
  }

  needAgent(what: string): void {
    if (!this.info.hasAgent)
      throw new Error(`${what}: this needs the agent in the app's main process. ${this.howToGetAgent}`);
  }

  ask<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): Promise<Result<Requests[K]>> {
    return this.life.within("The app did not answer.", this.channel.request(call, ...args));
  }

  /**
   * Does something as a person, who cannot while a dialog is open. Resolves once the app's handler has returned, has
   * stopped in a dialog, or has made the app quit.
   */
  async act<K extends keyof Requests>(call: K, ...args: Args<Requests[K]>): Promise<void> {
    await this.life.until(() => this.scene.dialog && notYet("The app takes no input."));
    if (this.life.ended) throw new Error(`The app takes no input. ${this.life.endReason}`);
    await this.#untilReplied(this.channel.request(call, ...args));
  }

  /** Waits for the reports that are on their way. An app that has stopped or ended has none. */
  async catchUp(): Promise<void> {
    if (!this.info.hasAgent || this.stopped || this.life.quitting || this.life.ended) return;
    await this.#untilReplied(this.channel.request("ping"));
    await this.desktop?.catchUp();
  }

  listen<K extends keyof AppEvents>(event: K, listener: Listener<K>, once = false): void {
    if (AGENT_EVENTS.includes(event)) this.needAgent(`The "${event}" event`);
    this.events.on(event, listener, once);
  }

  /** Starts listening at once, so that the action that causes the event can follow. */
  waitForEvent<K extends keyof AppEvents>(
    event: K,
    { predicate, timeout }: WaitOptions & { predicate?(value: AppEvents[K]): boolean | Promise<boolean> },
    title = `Wait for the app's ${event} event`,
    failure = () => `The app had no ${predicate ? "matching " : ""}"${event}" event.`,
  ): Promise<AppEvents[K]> {
    let stop = () => {};
    const seen = new Promise<AppEvents[K]>((resolve, reject) => {
      const listener = async (value: AppEvents[K]) => {
        try {
          if (predicate && !(await predicate(value))) return;
          resolve(value);
        } catch (error) {
          reject(error);
        }
        stop();
      };
      stop = () => this.events.off(event, listener);
      this.listen(event, listener);
    });
    seen.catch(() => {});
    if (event !== "dialog") this.#begin();
    return step(title, () => this.life.within(failure, seen, { timeout })).finally(stop);
  }

  /** What `beforeStart` does is not yet the script. */
  #begin(): void {
    if (!this.forAgent.held) for (const listener of this.beforeStep) listener();
  }

  async #untilReplied(request: Promise<unknown>): Promise<void> {
    let outcome: { error?: unknown } | undefined;
    const settle = (result: { error?: unknown }) => {
      outcome ??= result;
      this.life.changed();
    };
    request.then(
      () => settle({}),
      (error) => settle({ error }),
    );
    await this.life.until(() => {
      if (outcome?.error) throw outcome.error;
      if (!outcome && !this.scene.dialog && !this.life.quitting) notYet("The app did not answer.");
    });
  }
}
