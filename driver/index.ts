import { attach } from "./attach.ts";
import { launch } from "./launch.ts";

export const electrobun = { launch, attach };

export type { App } from "./app.ts";
export type { AttachOptions } from "./attach.ts";
export type { ScreenshotOptions } from "./capture/index.ts";
export type { AppInfo } from "./core/context.ts";
export type { AppEvents, AppExit, ConsoleMessage } from "./core/events.ts";
export type { FailOn, Fault, FaultError, FaultKind } from "./core/faults.ts";
export type { WaitOptions } from "./core/life.ts";
export type {
  ContextMenu,
  Dialog,
  Download,
  Menu,
  MenuClickOptions,
  MenuPath,
  Navigation,
  RpcMessage,
  TimelineEntry,
} from "./core/types.ts";
export type { Surface } from "./gpu/surface.ts";
export type { SurfaceQuery } from "./gpu/surfaces.ts";
export type { Clipboard } from "./hooks/clipboard.ts";
export type { Clock } from "./hooks/clock.ts";
export type { CommandHandler, CommandRoute } from "./hooks/commands.ts";
export type { Cookie } from "./hooks/cookies.ts";
export type { JSHandle } from "./hooks/evaluate.ts";
export type { FetchHandler, FetchRoute } from "./hooks/fetch.ts";
export type { FetchRequest, FetchResponse } from "./hooks/fetch-parts.ts";
export type { Metrics } from "./hooks/metrics.ts";
export type { Rpc, RpcPattern, RpcRoute } from "./hooks/rpc.ts";
export type { DisplaySetting, Screen } from "./hooks/screen.ts";
export type { Session } from "./hooks/session.ts";
export type { Shortcuts } from "./hooks/shortcuts.ts";
export type { Tray } from "./hooks/tray.ts";
export type { Updater, UpdateStatus } from "./hooks/updater.ts";
export type { BrowserView, WebviewQuery, WebviewState } from "./hooks/webviews.ts";
export type { BrowserWindow, WindowQuery, WindowState } from "./hooks/windows.ts";
export { keepWarm } from "./host/shared.ts";
export type { LaunchOptions } from "./launch.ts";
export type { Layer } from "./pages/tags.ts";
export type { Display, MenuItem, Notification, Point, Rect, ShellCall, Update } from "./protocol/shapes.ts";
export { SetupError } from "./utils/errors.ts";
export { TimeoutError } from "./utils/timeout-error.ts";
