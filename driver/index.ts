import { launch } from "./launch.ts";

export const electrobun = { launch };

export type { App } from "./app.ts";
export type { ScreenshotOptions } from "./capture/index.ts";
export type { AppInfo } from "./context.ts";
export { SetupError, TimeoutError } from "./errors.ts";
export type { AppEvents, AppExit, ConsoleMessage } from "./events.ts";
export type { Clipboard } from "./hooks/clipboard.ts";
export type { Cookie } from "./hooks/cookies.ts";
export type { Dialog } from "./hooks/dialogs.ts";
export type { MenuPath } from "./hooks/menu-path.ts";
export type { ContextMenu, Menu, MenuClickOptions } from "./hooks/menus.ts";
export type { Download, Navigation } from "./hooks/navigation.ts";
export type { Rpc, RpcMessage, RpcPattern, RpcRoute } from "./hooks/rpc.ts";
export type { DisplaySetting, Screen } from "./hooks/screen.ts";
export type { Session } from "./hooks/session.ts";
export type { Shortcuts } from "./hooks/shortcuts.ts";
export type { Layer } from "./hooks/tags.ts";
export type { Tray } from "./hooks/tray.ts";
export type { BrowserView, WebviewQuery, WebviewState } from "./hooks/webviews.ts";
export type { BrowserWindow, WindowQuery, WindowState } from "./hooks/windows.ts";
export { keepWarm } from "./host/shared.ts";
export type { TimelineEntry } from "./journal.ts";
export type { WaitOptions } from "./life.ts";
export type { LaunchOptions } from "./options.ts";
export type { Display, MenuItem, Notification, Point, Rect, ShellCall } from "./protocol/shapes.ts";
