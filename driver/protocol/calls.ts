import type { BridgeReports, BridgeRequests } from "./bridge.ts";
import type { ClockReports, ClockRequests } from "./clock.ts";
import type { DesktopQuestions, DesktopReports } from "./desktop.ts";
import type { GpuQuestions, GpuReports, GpuRequests } from "./gpu.ts";
import type { GtkReports, GtkRequests } from "./gtk.ts";
import type {
  ClipboardContent,
  Display,
  ErrorInfo,
  FetchOutcome,
  FetchParts,
  Installation,
  MessageBoxSpec,
  NativeMenuItem,
  Notification,
  OpenDialogSpec,
  Point,
  Rect,
  RpcDirection,
  RpcPacket,
  ShellCall,
  TrayState,
  UpdateSource,
  WebviewSpec,
  WindowFlags,
  WindowSpec,
} from "./shapes.ts";
import type { LostHooks } from "./symbols.ts";
import type { Packed } from "./values.ts";

/** Native symbols that change a window, with the arguments that follow its handle. */
export interface WindowCommands {
  setWindowTitle: [title: string];
  showWindow: [activate?: boolean];
  activateWindow: [];
  hideWindow: [];
  closeWindow: [];
  requestWindowClose: [];
  minimizeWindow: [];
  restoreWindow: [];
  maximizeWindow: [];
  unmaximizeWindow: [];
  centerWindow: [];
  setWindowFullScreen: [on: boolean];
  setWindowAlwaysOnTop: [on: boolean];
  setWindowVisibleOnAllWorkspaces: [on: boolean];
  setWindowPosition: [x: number, y: number];
  setWindowButtonPosition: [x: number, y: number];
  setWindowSize: [width: number, height: number];
  setWindowFrame: [x: number, y: number, width: number, height: number];
}

/** Native symbols that change a webview, with the arguments that follow its handle. */
export interface WebviewCommands {
  resizeWebview: [x: number, y: number, width: number, height: number, masksJson: string];
  loadURLInWebView: [url: string];
  loadHTMLInWebView: [html: string];
  setWebviewHTMLContent: [html: string];
  updatePreloadScriptToWebView: [name: string, script: string];
  evaluateJavaScriptWithNoCompletion: [script: string];
  webviewGoBack: [];
  webviewGoForward: [];
  webviewReload: [];
  webviewRemove: [];
  webviewSetTransparent: [on: boolean];
  webviewSetPassthrough: [on: boolean];
  webviewSetHidden: [on: boolean];
  setWebviewNavigationRules: [rulesJson: string];
  webviewFindInPage: [text: string, forward: boolean, matchCase: boolean];
  webviewStopFind: [];
  webviewSetPageZoom: [zoom: number];
  webviewOpenDevTools: [];
  webviewCloseDevTools: [];
  webviewToggleDevTools: [];
}

/** A symbol's name followed by its arguments. */
export type Command<Table extends { [K in keyof Table]: unknown[] }> = {
  [K in keyof Table]: [K, ...Table[K]];
}[keyof Table];

export type WindowEvent = "close" | "move" | "resize" | "focus" | "blur" | "key" | "shouldClose";
export type Bridge = "event" | "rpc" | "internal";

export interface HeadlessWindow extends WindowFlags {
  frame: Rect;
  visible: boolean;
  onAllWorkspaces: boolean;
  buttonPosition: Point;
}

/** What the agent reports without waiting. */
export interface Reports extends BridgeReports, ClockReports, DesktopReports, GpuReports, GtkReports {
  /** The first report of each process: an app that restarts sends it again. */
  installed(installation: Installation): void;
  /** The app's entry module has run to its end. */
  started(): void;
  /** With `event`, a handler of that event has thrown it, and the SDK has gone on. */
  uncaught(error: ErrorInfo, event?: string): void;
  /** The app has called `process.exit` with a failure code, which the SDK may turn into a clean quit. */
  exitAsked(code: number): void;
  /** `group` is the id of a detached process, until `groupEnded`. */
  spawned(command: string[], group?: number): void;
  groupEnded(group: number): void;
  /** The app has started its own launcher, with these variables changed. */
  relaunch(env: Record<string, string>): void;
  /** A `fetch` waits for `settleFetch`. */
  fetch(heldAs: number, url: string): void;
  /** The app has called a symbol that `headless` does not have. */
  unserved(message: string): void;
  /** `headless` has not served a call itself, or not wholly. */
  skipped(note: string): void;
  /** The agent has stood in for the library's own thread, and called a callback that is not `threadsafe`. */
  unsafeCall(): void;
  lostHooks(lost: LostHooks): void;
  windowCreated(spec: WindowSpec): void;
  windowCommand(id: number, command: Command<WindowCommands>): void;
  windowEvent(id: number, event: WindowEvent, args: number[]): void;
  dragStarted(): void;
  webviewCreated(spec: WebviewSpec): void;
  webviewCommand(id: number, command: Command<WebviewCommands>): void;
  webviewEvent(id: number, event: string, detail: string): void;
  applicationMenu(items: NativeMenuItem[]): void;
  contextMenu(items: NativeMenuItem[]): void;
  tray(state: TrayState): void;
  clipboardWrite(content: ClipboardContent): void;
  notification(notification: Notification): void;
  shell(call: ShellCall): void;
  dockIcon(visible: boolean): void;
  updateApplied(version: string): void;
  updateFailed(reason: string): void;
  /** A packet passed, or, with `heldAs`, waits for `settleRpc`. */
  rpc(webviewId: number, direction: RpcDirection, packet: RpcPacket, heldAs?: number): void;
}

/** What the app's thread stops for until the driver answers, as it would inside the native library. */
export interface Questions extends DesktopQuestions, GpuQuestions {
  /** The app has begun to shut down. A question, so that all earlier reports arrive first. */
  quitting(exitCode?: number): void;
  /** Gives the main process's counts of coverage, before something goes away whose counts the driver has to take. */
  counts(json: string): void;
  messageBox(spec: MessageBoxSpec): number;
  openDialog(spec: OpenDialogSpec): string[];
  clipboardRead(): ClipboardContent;
  shortcut(operation: "register" | "unregister" | "isRegistered" | "unregisterAll", accelerator: string): boolean;
  // The rest stand in for the native library on `headless`.
  headlessWindow(id: number): HeadlessWindow | null;
  /** RGBA in base64, or nothing for a region that is not on the screen. */
  captureRegion(region: Rect): string | null;
  canNavigate(id: number, step: 1 | -1): boolean;
  getCookies(partition: string, filterJson: string): string;
  setCookie(partition: string, cookieJson: string): boolean;
  removeCookie(partition: string, url: string, name: string): boolean;
  clearStorage(partition: string, types: string[]): void;
}

/** What the driver asks of the agent. */
export interface Requests extends BridgeRequests, ClockRequests, GpuRequests, GtkRequests {
  ping(): void;
  /** Lets an app that is held begin. */
  start(): void;
  takeCounts(): string;
  /** With `keep` the result is a handle. `on` is the handle whose value the code gets in place of the SDK. */
  evaluate(source: string, arg: Packed, keep?: boolean, on?: string | null): Packed;
  releaseHandle(id: string): void;
  readWindow(id: number): WindowFlags & { frame: Rect };
  commandWindow(id: number, command: Command<WindowCommands>): void;
  fireWindow(id: number, event: WindowEvent, args: number[]): void;
  readWebview(id: number): { canGoBack: boolean; canGoForward: boolean; zoom: number };
  commandWebview(id: number, command: Command<WebviewCommands>): void;
  fireWebview(id: number, event: string, detail: string): void;
  postFromWebview(id: number, bridge: Bridge, message: string): void;
  pickMenuItem(menu: "application" | "context", token: string): void;
  pickTrayItem(id: number, token: string): void;
  pressShortcut(accelerator: string): void;
  setScreen(screen: { displays?: Display[]; cursor?: Point }): void;
  readDisplays(): Display[];
  routeFetch(on: boolean): void;
  setOffline(offline: boolean): void;
  readFetch(heldAs: number): FetchParts;
  /** Makes a held request, with changes, and keeps the response from the app. */
  tryFetch(heldAs: number, changes: FetchParts): FetchParts;
  settleFetch(heldAs: number, outcome: FetchOutcome): void;
  /** `shim` is the start of the command line that stands in for these programs. */
  routeCommands(names: string[], shim: string[]): void;
  routeRpc(methods: string[]): void;
  /** Lets a held request through, or answers it with `response`. */
  settleRpc(heldAs: number, response?: Pick<RpcPacket, "success" | "payload" | "error">): void;
  serveUpdate(source: UpdateSource): void;
  updateStatuses(): string[];
  openUrl(url: string): void;
  reopen(): void;
  /** Returns only if the app refuses. */
  quit(): void;
}

// biome-ignore lint/suspicious/noExplicitAny: the loosest function type, which only these two helpers need
type AnyFunction = (...args: any[]) => any;
export type Args<F> = F extends AnyFunction ? Parameters<F> : never;
export type Result<F> = F extends AnyFunction ? ReturnType<F> : never;
