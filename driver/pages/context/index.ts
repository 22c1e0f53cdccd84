/** The Playwright contexts that one app's pages are in. Each is made ready here before a page of it loads anything. */
import type { BrowserContext, BrowserContextOptions, Page } from "playwright-core";
import type { Context } from "../../core/context.ts";
import type { Cleanup } from "../../host/cleanup.ts";
import { playwrightNotes } from "../../playwright/contract.ts";
import { quietly } from "../../playwright/quietly.ts";
import { hasRouteFor } from "../../playwright/routes.ts";
import { announce } from "../../playwright/runner.ts";
import { countViewsOrigins, type StorageState } from "../../playwright/storage.ts";
import { SetupError } from "../../utils/errors.ts";
import { Recorder } from "../recording/recorder.ts";
import { configure } from "./configure.ts";
import { Front } from "./front.ts";
import { chosen, type Kind, notesOnOptions } from "./options.ts";
import { StorageFiller, saveStorage } from "./storage.ts";

const NAMES: Record<Kind, string> = {
  made: "headless",
  profile: "headless with userDataDir",
  embedded: "CEF",
  webkit: "WebKitGTK",
  bridge: "a webview that is reached through the bridge",
};

const NOT_IN_PAGES = ["baseURL", "deviceScaleFactor", "recordVideo", "timezoneId", "viewport"];

const known = new WeakMap<Context, Contexts>();

const running = new Set<Context>();
const launchListeners = new Set<(app: Context) => void>();

/** Calls `listener` for each launched app that is running, and for each that starts until the result is called. */
export function onEachApp(listener: (app: Context) => void): () => void {
  for (const app of running) listener(app);
  launchListeners.add(listener);
  return () => void launchListeners.delete(listener);
}

export function contextsOf(app: Context): Contexts {
  const contexts = known.get(app) ?? new Contexts(app);
  known.set(app, contexts);
  return contexts;
}

/** The native library serves `views://` itself, where no route can catch it. */
function noteMissedRoutes(context: BrowserContext, name: string, notes: Set<string>): void {
  const watch = (page: Page) =>
    page.on("request", (request) => {
      if (request.url().startsWith("views:") && hasRouteFor(page, request.url()))
        notes.add(`A route matches a views:// file, and has no effect on that on ${name}. It has on headless.`);
    });
  context.on("page", watch).pages().forEach(watch);
}

export class Contexts {
  /** Whether the test runner of this process takes traces. */
  static traced = false;
  readonly front: Front;
  /** What `withContextOptions` gave. */
  options: BrowserContextOptions = {};
  closeApp = async () => {};
  /** The app waits for this before it makes a native webview. See protocol/first-load.ts. */
  standInUrl = async (): Promise<string | null> => null;
  /** Each runs for a context before its pages load, where the renderer lets it. */
  readonly onAdopt: ((context: BrowserContext) => unknown)[] = [];
  #filler: StorageFiller | undefined;
  readonly #adopted = new WeakMap<BrowserContext, Promise<void>>();

  constructor(private readonly app: Context) {
    this.front = new Front(app.life, () => this.closeApp());
    app.channel.answer({ standInUrl: () => this.standInUrl() });
    app.events.on("close", () => this.front.end());
  }

  get state(): StorageState | undefined {
    return this.options.storageState as StorageState | undefined;
  }

  /** Whether a page would be missing something if it loaded before it was adopted. */
  get wantsFirstDocument(): boolean {
    return this.front.isUsed || Contexts.traced || chosen(this.options).some((name) => !NOT_IN_PAGES.includes(name));
  }

  /** Takes the options of a launch, before its app starts. */
  begin({ contextOptions = {} }: { contextOptions?: BrowserContextOptions }, cleanup: Cleanup): void {
    const { app } = this;
    this.options = contextOptions;
    app.forAgent.offline = contextOptions.offline;
    const { recordVideo } = contextOptions;
    if (recordVideo) {
      if (!recordVideo.dir) throw new SetupError('The option "recordVideo" needs "dir": the folder for the videos.');
      const recorder = new Recorder(app, { ...recordVideo, dir: recordVideo.dir });
      cleanup.add(() => recorder.save().catch((error) => app.journal.fault(error)));
    }
    running.add(app);
    cleanup.add(() => running.delete(app));
    for (const listener of launchListeners) listener(app);
  }

  /** `name` is the renderer as a note calls it. */
  adopt(context: BrowserContext, kind: Kind, name = NAMES[kind]): Promise<void> {
    const adopted = this.#adopted.get(context) ?? quietly(context, () => this.#adopt(context, kind, name));
    this.#adopted.set(context, adopted);
    return adopted;
  }

  async #adopt(context: BrowserContext, kind: Kind, name: string): Promise<void> {
    const { options, state } = this;
    const { notes } = this.app.journal;
    for (const note of [...notesOnOptions(options, kind, name), ...playwrightNotes(kind)]) notes.add(note);
    countViewsOrigins(context);
    if (kind !== "made") await configure(context, kind, options);
    if (kind === "profile" && state) await context.setStorageState(state);
    if (kind !== "made" && kind !== "profile") saveStorage(context, kind === "embedded", notes);
    if (kind === "embedded" || kind === "webkit") {
      this.#filler ??= new StorageFiller(state?.origins);
      await this.#filler.join(context);
    }
    if (kind === "embedded" || kind === "webkit") noteMissedRoutes(context, name, notes);
    // The inspector sets a cookie only for the site that a view shows, and Electrobun's `Session` has another store.
    if (kind === "webkit" && state?.cookies?.length)
      notes.add(`The cookies of Playwright's option "storageState" have no effect on ${name}. Its origins are loaded.`);
    if (kind === "bridge" && this.front.isUsed && (await this.standInUrl()) === null)
      notes.add(`What is set on app.context() comes after the first document of ${name}.`);
    await Promise.all(this.onAdopt.map((listener) => listener(context)));
    if (kind !== "made") await announce(context);
    await this.front.add(context);
  }
}
