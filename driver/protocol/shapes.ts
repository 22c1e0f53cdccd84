/** The things that the agent and the driver talk about, in the same form for every Electrobun version. */

export interface Point {
  x: number;
  y: number;
}

export interface Rect extends Point {
  width: number;
  height: number;
}

export interface Display {
  id: number;
  bounds: Rect;
  workArea: Rect;
  scaleFactor: number;
  isPrimary: boolean;
}

export interface WindowSpec {
  id: number;
  frame: Rect;
  transparent: boolean;
  titleBarStyle?: string;
  /** The names of the flags that are on, as the SDK's `styleMask` has them. */
  styleMask: string[];
}

export interface WindowFlags {
  minimized: boolean;
  maximized: boolean;
  fullScreen: boolean;
  alwaysOnTop: boolean;
}

export interface WebviewSpec {
  id: number;
  windowId: number;
  /** The webview whose `<electrobun-webview>` tag made this one. */
  hostId?: number;
  /** What the app asked for. The runtime decides what it gets. */
  renderer: "cef" | "native";
  url: string;
  frame: Rect;
  autoResize: boolean;
  partition: string;
  sandbox: boolean;
  transparent: boolean;
  passthrough: boolean;
  /** Electrobun's own preload. Sent to `headless` only, which has to inject it. */
  preload: string;
  /** The app's preload: source text or a `views://` URL. */
  customPreload: string;
  viewsRoot: string;
  /** These two are its `allowedProtocols`. The folder is what `appdata://` serves. */
  refusesViews?: boolean;
  appDataRoot?: string;
}

export interface MessageBoxSpec {
  kind: "message";
  type: string;
  title: string;
  message: string;
  detail: string;
  buttons: string[];
  defaultId: number;
  cancelId: number;
}

export interface OpenDialogSpec {
  kind: "open";
  startingFolder: string;
  allowedFileTypes: string;
  canChooseFiles: boolean;
  canChooseDirectory: boolean;
  allowsMultipleSelection: boolean;
}

export interface MenuItem {
  type: "normal" | "separator";
  label: string;
  role?: string;
  action?: string;
  accelerator?: string;
  tooltip?: string;
  checked: boolean;
  enabled: boolean;
  hidden: boolean;
  data?: unknown;
  submenu?: MenuItem[];
}

/** A menu item with the string that the native library hands back when it is picked. */
export interface NativeMenuItem extends MenuItem {
  token: string;
  submenu?: NativeMenuItem[];
}

export interface TrayState {
  id: number;
  title: string;
  image: string;
  visible: boolean;
  menu: NativeMenuItem[];
}

export interface Notification {
  title: string;
  body: string;
  subtitle: string;
  silent: boolean;
}

export type ShellKind = "openExternal" | "openPath" | "showItemInFolder" | "moveToTrash";

/** A call to carry out. The last is `moveToTrash` for what lies in the app's private home, and nothing else. */
export type Performed = ShellKind | "moveToTrashInHome";

export interface ShellCall {
  /** "insights" is an event that the app has given to Electrobun's `Insights.track`. */
  kind: ShellKind | "insights";
  /** The URL or path, or the event's name. */
  target: string;
  /** The event's properties. */
  properties?: Record<string, string | number | boolean | null>;
  /** The user whom the app had named to `Insights.identify`. */
  userId?: string;
}

export interface ClipboardContent {
  text?: string;
  /** Only pages write and read it. */
  html?: string;
  /** A PNG in base64. */
  image?: string;
}

/** What an app's updater finds. It has either `version` or `release`. */
export interface Update {
  /** The number of a made-up update, which is never installed. */
  version?: string;
  /** A folder of real artifacts. An installed app really updates to it. */
  release?: string;
  /** With `release`: true demands an update by patch, and false withholds the patches. */
  patch?: boolean;
  /** "check" and "download" answer that step with an error. "cut-off" and "corrupt" spoil the download. */
  fail?: "check" | "download" | "cut-off" | "corrupt";
}

/** Where the agent points the app's updater. */
export interface UpdateSource {
  url: string;
  /** That of the release which is published there. */
  channel?: string;
  /** Whether the app's own installer has put it in place. Its `version.json` then has `url` already. */
  installed: boolean;
  /** Whether `applyUpdate` is the SDK's own. */
  applies: boolean;
}

/** An app's `Resources/version.json`. */
export interface Version {
  identifier: string;
  name: string;
  channel: string;
  version: string;
  hash: string;
}

export type RpcDirection = "to-main" | "to-view";

/** A packet of Electrobun's RPC, as it travels. */
export interface RpcPacket {
  type: "request" | "response" | "message";
  id: number | string;
  method?: string;
  params?: unknown;
  payload?: unknown;
  success?: boolean;
  error?: string;
  /** Set in place of `params` and `payload` when they are too large or too deep to copy to the driver. */
  omitted?: true;
}

/** Where the agent finds itself. */
export interface Installation {
  pid: number;
  generation: 1 | 2;
  /** The app's `Resources` folder. */
  resources: string;
  /** Whether the app ships CEF. On Linux the library then draws every view with it, whatever the view asks for. */
  hasCef: boolean;
}

/** A request or a response of the main process's `fetch`. The body is in base64. */
export interface FetchParts {
  url?: string;
  method?: string;
  status?: number;
  headers?: [string, string][];
  body?: string;
}

/** What becomes of a `fetch` that the agent holds. With neither field it goes out as it is. */
export interface FetchOutcome {
  send?: FetchParts;
  response?: FetchParts;
  /** Playwright's name for the failure. */
  abort?: string;
}

export interface ErrorInfo {
  name: string;
  message: string;
  stack?: string;
}

export function describeError(error: unknown): ErrorInfo {
  if (error instanceof Error) return { name: error.name, message: error.message, stack: error.stack };
  return { name: "Error", message: String(error) };
}

export function reviveError({ name, message, stack }: ErrorInfo): Error {
  return Object.assign(new Error(message), { name }, stack ? { stack } : {});
}
