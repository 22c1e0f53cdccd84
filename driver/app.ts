import type { ChildProcess } from "node:child_process";
import type { BrowserContext, Locator, Page } from "playwright-core";
import { capture, type ScreenshotOptions } from "./capture/index.ts";
import type { Target } from "./capture/options.ts";
import type { AppInfo, Context } from "./core/context.ts";
import type { AppEvents, AppExit, Listener } from "./core/events.ts";
import type { Fault, FaultError } from "./core/faults.ts";
import { patiently, type WaitOptions } from "./core/life.ts";
import { type Scene, sceneOf } from "./core/scene.ts";
import type { ContextMenu, Dialog, Download, Menu, Navigation, TimelineEntry } from "./core/types.ts";
import type { Surface } from "./gpu/surface.ts";
import { type SurfaceQuery, Surfaces } from "./gpu/surfaces.ts";
import { openUrl, reopen } from "./hooks/activation.ts";
import { Clipboard } from "./hooks/clipboard.ts";
import { Clock } from "./hooks/clock.ts";
import { type CommandHandler, Commands } from "./hooks/commands.ts";
import { Dialogs, isDialog, pictureOfDialog } from "./hooks/dialogs.ts";
import { evaluate, type JSHandle, type MainFunction } from "./hooks/evaluate.ts";
import { Fetches, type FetchHandler } from "./hooks/fetch.ts";
import type { Lifecycle } from "./hooks/lifecycle.ts";
import { refuseLostHooks } from "./hooks/lost.ts";
import { Menus } from "./hooks/menus.ts";
import { Meter, type Metrics } from "./hooks/metrics.ts";
import { WebviewEvents } from "./hooks/navigation.ts";
import type { Relaunch } from "./hooks/relaunch.ts";
import { Roles } from "./hooks/roles.ts";
import { Rpc } from "./hooks/rpc.ts";
import { Screen } from "./hooks/screen.ts";
import { Session } from "./hooks/session.ts";
import { Shell } from "./hooks/shell.ts";
import { Shortcuts } from "./hooks/shortcuts.ts";
import { type Tray, Trays } from "./hooks/tray.ts";
import { Updater } from "./hooks/updater.ts";
import { tieViewportsToWindows } from "./hooks/viewport.ts";
import { BrowserView, findWebview, type WebviewQuery, webviewPages } from "./hooks/webviews.ts";
import { BrowserWindow, findWindow, type WindowQuery, windowPages } from "./hooks/windows.ts";
import { contextsOf } from "./pages/context/index.ts";
import { type Layer, layerAt, layersOf, pageInTag } from "./pages/tags.ts";
import type { Notification, Point, ShellCall } from "./protocol/shapes.ts";
import { show } from "./utils/matching.ts";
import type { UrlPattern } from "./utils/url-pattern.ts";

type Predicate<K extends keyof AppEvents> = (value: AppEvents[K]) => boolean | Promise<boolean>;

const apps = new WeakMap<Scene, App>();
const contexts = new WeakMap<App, Context>();
const relaunches = new WeakMap<App, Relaunch<App>>();

/** The app that a window or webview belongs to. */
export function appOf(page: Page): App | undefined {
  const scene = sceneOf(page);
  return scene && apps.get(scene);
}

/** For tools of this package that look into an app. */
export function contextOfApp(app: App): Context {
  return contexts.get(app) as Context;
}

/** The app, followed by each that `relaunch` has started in its place. */
export async function withRelaunches(app: App): Promise<App[]> {
  const next = await relaunches.get(app)?.next?.catch(() => undefined);
  return next ? [app, ...(await withRelaunches(next))] : [app];
}

/** A running Electrobun app. */
export class App {
  readonly runtime: "native" | "headless";
  readonly info: AppInfo;
  /** The application menu. */
  readonly menu: Menu;
  readonly shortcuts: Shortcuts;
  readonly clipboard: Clipboard;
  /** The main process's clock. That of the pages is `context().clock`. */
  readonly clock: Clock;
  readonly rpc: Rpc;
  readonly screen: Screen;
  readonly updater: Updater;
  readonly #context: Context;
  readonly #lifecycle: Lifecycle;
  readonly #menus: Menus;
  readonly #meter: Meter;
  readonly #trays: Trays;
  readonly #shell: Shell;
  readonly #surfaces: Surfaces;
  readonly #fetches: Fetches;
  readonly #commands: Commands;
  readonly #webviewEvents: WebviewEvents;

  constructor(context: Context, lifecycle: Lifecycle, relaunch?: Relaunch<App>) {
    if (relaunch) relaunches.set(this, relaunch);
    apps.set(context.scene, this);
    contexts.set(this, context);
    this.#context = context;
    this.#lifecycle = lifecycle;
    this.info = context.info;
    this.runtime = context.info.runtime;
    this.clipboard = new Clipboard(context);
    this.clock = new Clock(context);
    this.shortcuts = new Shortcuts(context);
    this.rpc = new Rpc(context);
    this.screen = new Screen(context);
    this.updater = new Updater(context, lifecycle.cleanup);
    this.#meter = new Meter(context, lifecycle);
    const roles = new Roles(context, this.clipboard);
    this.#menus = new Menus(context, roles);
    this.menu = this.#menus.application;
    this.#trays = new Trays(context, roles);
    this.#shell = new Shell(context);
    this.#surfaces = new Surfaces(context, this);
    this.#fetches = new Fetches(context);
    this.#commands = new Commands(context, lifecycle.cleanup);
    this.#webviewEvents = new WebviewEvents(context);
    contextsOf(context).closeApp = () => this.close();
    tieViewportsToWindows(context);
    const dialogs = context.feature(Dialogs);
    refuseLostHooks(this, context);
    lifecycle.onClosing = () => dialogs.dismissAll();
  }

  /**
   * Routes, init scripts, the clock and listeners for every page of the app, from before it starts. Its `tracing` saves
   * one file for each of the pages' contexts, and `storageState()` reads the oldest of them.
   */
  context(): BrowserContext {
    return contextsOf(this.#context).front.context;
  }

  /** The page of the oldest open window, once there is one. */
  firstWindow(options: WaitOptions = {}): Promise<Page> {
    return this.#context.step("Wait for the first window", () =>
      findWindow(this.#context, { timeout: options.timeout }),
    );
  }

  /** The page of the oldest window that matches, once there is one. */
  window(query: WindowQuery = {}): Promise<Page> {
    return this.#context.step(`Wait for the window ${show(query)}`, () => findWindow(this.#context, query));
  }

  windows(): Page[] {
    return windowPages(this.#context);
  }

  /** The page inside an `<electrobun-webview>` tag, or of the webview that matches. */
  webview(target: Locator | WebviewQuery, options: WaitOptions = {}): Promise<Page> {
    const context = this.#context;
    if (typeof target !== "object")
      return Promise.reject(new Error(`webview takes a locator, such as page.locator(${show(target)}).`));
    if ("page" in target)
      return context.step(`Wait for the webview in ${target}`, () => pageInTag(context, target, options), target);
    return context.step(`Wait for the webview ${show(target)}`, () => findWebview(context, { ...options, ...target }));
  }

  /** The pages of tags, and of `BrowserView`s that the main process added to a window. */
  webviews(): Page[] {
    return webviewPages(this.#context);
  }

  /** The GPU surfaces, oldest first. */
  surfaces(): Promise<Surface[]> {
    return this.#surfaces.all();
  }

  /** The surface of an `<electrobun-wgpu>` or `<electrobun-ui>` tag, or the oldest that matches, once there is one. */
  surface(target: Locator | SurfaceQuery = {}, options: WaitOptions = {}): Promise<Surface> {
    return this.#surfaces.find(target, options);
  }

  browserWindow(page: Page): BrowserWindow {
    return new BrowserWindow(this.#context, this.#context.scene.webviewOf(page).windowId);
  }

  browserView(page: Page): BrowserView {
    return new BrowserView(this.#context, this.#webviewEvents, page);
  }

  /** The webviews of the window that `page` is in, bottom first. */
  layers(page: Page): Promise<{ transparent: boolean; layers: Layer[] }> {
    return layersOf(this.#context, page);
  }

  /** The page that a person's click lands in, at this point of the window that `page` is in. */
  async pageAt(page: Page, point: Point): Promise<Page | undefined> {
    return layerAt((await this.layers(page)).layers, point)?.page;
  }

  /** A PNG of a window, a tag, an element or a GPU surface as a person sees it. */
  screenshot(target: Target | Dialog, options?: ScreenshotOptions): Promise<Buffer> {
    if (isDialog(target)) return pictureOfDialog(target, options);
    const take = () => capture(this, target, { timeout: this.#context.life.timeout, ...options });
    return this.#context.step("Take a screenshot", () => patiently(options, take));
  }

  /** Runs a function in the main process, with the app's own instance of the SDK. */
  evaluate<Result, Arg = undefined>(
    code: MainFunction<Arg, Result>,
    arg?: Arg,
    options?: WaitOptions,
  ): Promise<Result> {
    return this.#context.hook("Evaluate in the main process", () => evaluate(this.#context, code, arg, options));
  }

  /** As `evaluate`, but the result stays in the main process, and a handle to it comes back. */
  evaluateHandle<Result, Arg = undefined>(
    code: MainFunction<Arg, Result>,
    arg?: Arg,
    options?: WaitOptions,
  ): Promise<JSHandle<Result>> {
    const keeping = { ...options, keep: true };
    return this.#context.hook("Evaluate in the main process", () =>
      evaluate(this.#context, String(code), arg, keeping),
    );
  }

  /** Takes over the main process's `fetch` of the URLs that match, as `page.route` does a page's requests. */
  route(url: UrlPattern, handler: FetchHandler, options?: { times?: number }): Promise<void> {
    return this.#fetches.route(url, handler, options);
  }

  unroute(url: UrlPattern, handler?: FetchHandler): Promise<void> {
    return this.#fetches.unroute(url, handler);
  }

  /**
   * Takes over the program of this name, which need not be installed. It is routed through `Bun.spawn`, `Bun.$`,
   * `node:child_process` and a shell, unless the shell is given its whole path.
   */
  routeCommand(name: string, handler: CommandHandler): Promise<void> {
    return this.#commands.route(name, handler);
  }

  unrouteCommand(name: string): Promise<void> {
    return this.#commands.unroute(name);
  }

  /** The dialog that waits for an answer now. */
  pendingDialog(): Dialog | undefined {
    return this.#context.scene.dialog;
  }

  /** The context menu that is open now. */
  contextMenu(): ContextMenu | undefined {
    return this.#menus.open;
  }

  trays(): Promise<Tray[]> {
    return this.#trays.all();
  }

  /** The oldest tray that matches, once there is one. */
  tray(query: { title?: string | RegExp } & WaitOptions = {}): Promise<Tray> {
    return this.#trays.find(query);
  }

  session(partition = "persist:default"): Session {
    return new Session(this.#context, partition);
  }

  notifications(): Promise<Notification[]> {
    return this.#context.read("List the notifications", () => this.#shell.notifications.all());
  }

  shellCalls(): Promise<ShellCall[]> {
    return this.#context.read("List the shell calls", () => this.#shell.calls.all());
  }

  /** What the app last asked for, also where there is no dock. */
  dockIconVisible(): Promise<boolean> {
    return this.#context.read("Read the dock icon", () => this.#shell.dockIconVisible);
  }

  navigations(): Promise<Navigation[]> {
    return this.#context.read("List the navigation events", () => this.#webviewEvents.navigations.all());
  }

  downloads(): Promise<Download[]> {
    return this.#context.read("List the download events", () => this.#webviewEvents.downloads.all());
  }

  /** Delivers a deep link. */
  openUrl(url: string): Promise<void> {
    return openUrl(this.#context, url);
  }

  /** Starts the running app again, as a click on its dock icon does. */
  reopen(): Promise<void> {
    return reopen(this.#context);
  }

  /** Asks the app to quit, as the system does. Resolves to false if it refuses or stops in a dialog. */
  quit(): Promise<boolean> {
    return this.#lifecycle.quit();
  }

  /**
   * Quits as a person would, and starts again with the same home and options. Resolves to the new app, which the
   * fixtures check and close too. It fails if the app will not quit.
   */
  async relaunch(options: WaitOptions = {}): Promise<App> {
    const relaunch = relaunches.get(this);
    if (!relaunch) throw new Error("An attached app cannot be relaunched: the driver did not start it.");
    return relaunch.run(options);
  }

  /** Waits until the app's process has ended. */
  exited(options: WaitOptions = {}): Promise<AppExit> {
    return this.#lifecycle.exited(options);
  }

  /** Asks the app to quit, ends it if it will not, and removes all that the launch made. An attached app runs on. */
  close(): Promise<void> {
    return this.#lifecycle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  process(): ChildProcess {
    return this.#lifecycle.process();
  }

  /** The time to the first window's first paint, once it has painted, and the memory that the app holds now. */
  metrics(options: WaitOptions = {}): Promise<Metrics> {
    return this.#meter.read(options);
  }

  /** The lines that the app has printed. */
  output(): string[] {
    return this.#lifecycle.output;
  }

  timeline(): TimelineEntry[] {
    return this.#context.journal.timeline.all();
  }

  /** Crashes, uncaught errors, unanswered dialogs and the faults of `failOn`. Under the fixtures each fails the test. */
  errors(): FaultError[] {
    return this.#context.journal.errors.all();
  }

  /** Returns the errors and forgets them, for a test that expects one. */
  takeErrors(): FaultError[] {
    return this.#context.journal.errors.take();
  }

  /** All that has gone wrong, with its kind: errors, also taken ones, and the faults that are notes. */
  faults(): Fault[] {
    return this.#context.journal.faults.all();
  }

  /** Where this run differs from what a person would have, and the faults that `failOn` leaves out. */
  notes(): string[] {
    return [...this.#context.journal.notes];
  }

  /** The time limit of every hook, in milliseconds. 0 is none. */
  setDefaultTimeout(timeout: number): void {
    this.#context.life.timeout = timeout;
  }

  on<K extends keyof AppEvents>(event: K, listener: Listener<K>): this {
    this.#context.listen(event, listener);
    return this;
  }

  once<K extends keyof AppEvents>(event: K, listener: Listener<K>): this {
    this.#context.listen(event, listener, true);
    return this;
  }

  off<K extends keyof AppEvents>(event: K, listener: Listener<K>): this {
    this.#context.events.off(event, listener);
    return this;
  }

  /** The next such event. Call it before the action that causes the event. */
  waitForEvent<K extends keyof AppEvents>(
    event: K,
    options: Predicate<K> | (WaitOptions & { predicate?: Predicate<K> }) = {},
  ): Promise<AppEvents[K]> {
    const wait = this.#context.waitForEvent(event, typeof options === "function" ? { predicate: options } : options);
    return event === "close" ? this.#lifecycle.expectingExit(wait) : wait;
  }
}
