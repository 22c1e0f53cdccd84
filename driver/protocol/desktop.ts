/** What the agent says with `desktop: "real"`, where the native library does the work and the driver watches the desktop. */
import type { MessageBoxSpec, Notification, OpenDialogSpec } from "./shapes.ts";

export interface DesktopReports {
  /** The library has told the app of a shortcut, or of a pick in a tray's menu. */
  heard(from: "shortcut" | "tray", what: string): void;
  /** On the simulated desktop: the library's own mouse has stopped in this CEF view and in those before it. */
  mouseStill(webviewId: number): void;
}

export interface DesktopQuestions {
  /** The app is about to enter the library for this dialog, or has come back. A question, so that it is first. */
  libraryDialog(spec: MessageBoxSpec | OpenDialogSpec | null): void;
  /** The same, before a notification. */
  libraryNotification(notification: Notification): void;
}
