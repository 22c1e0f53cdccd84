/** A browser context for each of an app's partitions, with its cookies and storage. */
import type { BrowserContext, Page } from "playwright-core";
import type { Carryover } from "../../core/carryover.ts";
import type { LaunchOptions } from "../../core/options.ts";
import type { Launch } from "../../core/runtime.ts";
import { type Cookie, fromBrowser, toBrowser } from "../../hooks/cookies.ts";
import type { Cleanup } from "../../host/cleanup.ts";
import { Pool } from "../../host/shared.ts";
import { contextsOf } from "../../pages/context/index.ts";
import { quietly } from "../../playwright/quietly.ts";
import { beforeDisconnect } from "../../playwright/runner.ts";
import { type RunningBrowser, startBrowser } from "./browser.ts";
import { NO_PAGES } from "./no-pages.ts";
import { claimProfile } from "./profile.ts";
import { toServed } from "./views-url.ts";

const DEFAULT_PARTITION = "persist:default";

/** Electrobun's names for kinds of storage, and Chromium's. */
const STORAGE: Record<string, string> = {
  ...{ all: "all", cookies: "cookies", localStorage: "local_storage", indexedDB: "indexeddb" },
  ...{ webSQL: "websql", cache: "cache_storage" },
};

const PROFILE_IN_USE =
  "Another running app has this userDataDir, so this one's pages start with empty storage, which is not kept.";

const browsers = new Pool<RunningBrowser>();

interface CookieFilter extends Partial<Pick<Cookie, "name" | "domain" | "path" | "secure">> {
  url?: string;
  session?: boolean;
}

const bare = (domain = "") => domain.replace(/^\./, "");
const within = (host: string, domain?: string) => host === bare(domain) || host.endsWith(`.${bare(domain)}`);

function passes(cookie: Cookie, { url, name, domain, path, secure, session }: CookieFilter): boolean {
  return (
    (!url || (URL.canParse(url) && within(new URL(toServed(url)).hostname, cookie.domain))) &&
    (!name || cookie.name === name) &&
    (!domain || within(bare(cookie.domain), domain)) &&
    (!path || cookie.path === path) &&
    (secure === undefined || cookie.secure === secure) &&
    (session === undefined || (cookie.expirationDate === undefined) === session)
  );
}

export class Partitions {
  /** Runs when a browser ends by itself. */
  onLost = (_cause: string) => {};
  readonly #contexts = new Map<string, Promise<BrowserContext>>();
  readonly #holders = new Map<string, number>();
  #shared: Promise<RunningBrowser> | undefined;
  #spare: Promise<Page> | undefined;
  #spareMade: Promise<unknown> | undefined;
  #launch: Launch | undefined;
  readonly #profiles = new WeakSet<BrowserContext>();
  /** The contexts that stand in for a profile that is in use. */
  readonly #unkept = new WeakSet<BrowserContext>();

  /** Starts the browser and a first page at once, while the app is still being built and started. */
  constructor(
    private readonly options: LaunchOptions,
    private readonly cleanup: Cleanup,
    private readonly carryover?: Carryover,
  ) {
    if (NO_PAGES in options) return;
    // A profile's context gets its options only once the app is there, and a page has to come after them.
    const first = this.#opened(DEFAULT_PARTITION);
    if (!options.userDataDir) this.#spare = first.then((context) => quietly(context, () => context.newPage()));
    this.#spareMade = (this.#spare ?? first).catch(() => {});
  }

  /** Rejects if the browser cannot start. */
  async ready(): Promise<void> {
    if (!(NO_PAGES in this.options)) await this.#context(DEFAULT_PARTITION);
  }

  async newPage(partition: string): Promise<Page> {
    const spare = (partition || DEFAULT_PARTITION) === DEFAULT_PARTITION ? this.#spare : undefined;
    if (spare) this.#spare = undefined;
    const context = await this.#context(partition);
    if (this.#unkept.has(context)) this.#launch?.context.journal.notes.add(PROFILE_IN_USE);
    return spare ?? quietly(context, () => context.newPage());
  }

  /** Counts a webview of the partition until the returned function is called. A temporary one ends with its last. */
  hold(partition: string): () => void {
    if (!partition || partition.startsWith("persist:")) return () => {};
    this.#holders.set(partition, (this.#holders.get(partition) ?? 0) + 1);
    return () => {
      const left = (this.#holders.get(partition) ?? 1) - 1;
      this.#holders.set(partition, left);
      if (left === 0) this.#contexts.delete(partition);
    };
  }

  /** Stands in for the native library's `Session`. */
  serve(launch: Launch): void {
    const { channel } = launch.context;
    this.#launch = launch;
    const inContext = async <T>(partition: string, work: (context: BrowserContext) => Promise<T>) => {
      const context = await this.#context(partition);
      return quietly(context, () => work(context));
    };
    const cookies = async (context: BrowserContext, filter: CookieFilter) =>
      (await context.cookies()).map(fromBrowser).filter((cookie) => passes(cookie, filter));
    channel.answer({
      getCookies: (partition, filter) =>
        inContext(partition, async (context) => JSON.stringify(await cookies(context, JSON.parse(filter)))),
      setCookie: (partition, json) =>
        inContext(partition, async (context) => {
          const { url, ...cookie }: Cookie & { url?: string } = JSON.parse(json);
          await context.addCookies([toBrowser({ domain: url && new URL(toServed(url)).hostname, ...cookie })]);
          return true;
        }).catch(() => false),
      removeCookie: (partition, url, name) =>
        inContext(partition, async (context) => {
          const found = await cookies(context, { url, name });
          for (const { domain, path } of found) await context.clearCookies({ name, domain, path });
          return found.length > 0;
        }),
      clearStorage: (partition, types) => inContext(partition, (context) => this.#clear(context, types)),
    });
  }

  async #clear(context: BrowserContext, types: string[]): Promise<void> {
    if (types.includes("all") || types.includes("cookies")) await context.clearCookies();
    if (types.every((type) => type === "cookies")) return;
    const [open] = context.pages();
    const page = open ?? (await context.newPage());
    const cdp = await context.newCDPSession(page);
    const storageTypes = types.flatMap((type) => STORAGE[type] ?? []).join(",");
    if (storageTypes) await cdp.send("Storage.clearDataForOrigin", { origin: "*", storageTypes });
    await (open ? cdp.detach() : page.close());
    if (!types.includes("all") && !types.includes("sessionStorage")) return;
    await Promise.allSettled(context.pages().map((each) => each.evaluate(() => sessionStorage.clear())));
  }

  /** A partition's context, ready for pages. It is asked for only once the app has been served. */
  async #context(partition: string): Promise<BrowserContext> {
    const context = await this.#opened(partition || DEFAULT_PARTITION);
    // Playwright gives a route or an init script to no page that is half made.
    await this.#spareMade;
    await contextsOf((this.#launch as Launch).context).adopt(context, this.#profiles.has(context) ? "profile" : "made");
    return context;
  }

  #opened(partition: string): Promise<BrowserContext> {
    const context = this.#contexts.get(partition) ?? this.#open(partition);
    this.#contexts.set(partition, context);
    return context;
  }

  async #open(partition: string): Promise<BrowserContext> {
    const { userDataDir } = this.options;
    if (!userDataDir || !partition.startsWith("persist:")) return this.#make(partition);
    // Only a browser's own profile is kept on disk, so a partition that has to last gets a browser to itself.
    const profile = claimProfile(userDataDir, partition, this.cleanup);
    if (!profile) {
      const context = await this.#make(partition);
      this.#unkept.add(context);
      return context;
    }
    const { browser } = await this.#watch(
      startBrowser(this.options, profile).then((running) => [running, running.stop]),
    );
    this.cleanup.add(() => beforeDisconnect(browser));
    const context = browser.contexts()[0] as BrowserContext;
    this.#profiles.add(context);
    return context;
  }

  #make(partition: string): Promise<BrowserContext> {
    const { browser, headed, chromiumFlags, contextOptions, deviceScaleFactor } = this.options;
    const key = JSON.stringify([browser, process.env.ELECTROBUN_DRIVER_BROWSER, headed, chromiumFlags]);
    this.#shared ??= this.#watch(browsers.acquire(key, () => startBrowser(this.options)));
    // What is undefined here is not taken from a test's `use` either.
    const options = {
      ...contextOptions,
      deviceScaleFactor,
      viewport: undefined,
      recordVideo: undefined,
      recordHar: undefined,
    };
    const opened = this.#shared.then(async ({ browser }) => {
      const kept = await this.carryover?.storage.get(partition);
      // A cookie with no date of expiry ends with the app.
      if (kept) options.storageState = { ...kept, cookies: kept.cookies.filter(({ expires }) => expires > 0) };
      return quietly(browser, () => browser.newContext(options));
    });
    this.cleanup.add(async () => {
      const context = await opened;
      if (this.carryover?.wanted && partition.startsWith("persist:")) {
        const saved = quietly(context, () => context.storageState({ indexedDB: true, opfs: true }));
        this.carryover.storage.set(partition, saved);
        // The next launch reports a failure.
        await saved.catch(() => {});
      }
      await quietly(context, () => context.close({ reason: this.#launch?.context.life.endReason }));
    });
    return opened;
  }

  async #watch(starting: Promise<[RunningBrowser, release: () => Promise<void>]>): Promise<RunningBrowser> {
    const lost = () => void starting.then(([{ ended }]) => ended).then((cause) => this.onLost(cause));
    this.cleanup.add(async () => {
      const [{ browser }, release] = await starting;
      browser.off("disconnected", lost);
      await release();
    });
    const [running] = await starting;
    running.browser.on("disconnected", lost);
    return running;
  }
}
