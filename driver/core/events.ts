import type { Page } from "playwright-core";
import type { Notification, ShellCall } from "../protocol/shapes.ts";
import { asUser } from "../utils/steps.ts";
import type { ContextMenu, Dialog, Download, Navigation, RpcMessage, TimelineEntry } from "./types.ts";

/** A line that the main process printed. */
export interface ConsoleMessage {
  /** "error" for a line on standard error. */
  type(): "log" | "error";
  text(): string;
}

export interface AppExit {
  code: number | null;
  signal: string | null;
}

export interface AppEvents {
  window: Page;
  webview: Page;
  dialog: Dialog;
  contextmenu: ContextMenu;
  notification: Notification;
  shell: ShellCall;
  navigation: Navigation;
  download: Download;
  rpc: RpcMessage;
  console: ConsoleMessage;
  /** An entry of `app.errors()`. */
  error: Error;
  timeline: TimelineEntry;
  /** The app has quit and started itself again. It gives the end of the old process. */
  restart: AppExit;
  close: AppExit;
}

export type Listener<K extends keyof AppEvents> = (value: AppEvents[K]) => unknown;

const NAMES: Record<keyof AppEvents, 0> = {
  ...{ window: 0, webview: 0, dialog: 0, contextmenu: 0, notification: 0, shell: 0, navigation: 0, download: 0 },
  ...{ rpc: 0, console: 0, error: 0, timeline: 0, restart: 0, close: 0 },
};

/** Unlike with Node's emitter, a listener that throws cannot break the driver, and the sender learns of it. */
export class Events {
  onListen = (_event: keyof AppEvents) => {};
  readonly #listeners = new Map<string, { listener: Listener<never>; once: boolean }[]>();

  on<K extends keyof AppEvents>(event: K, listener: Listener<K>, once = false): void {
    if (!Object.hasOwn(NAMES, event)) {
      throw new Error(`An app has no "${event}" event. It has: ${Object.keys(NAMES).join(", ")}.`);
    }
    this.#listeners.set(event, [...this.#of(event), { listener: listener as Listener<never>, once }]);
    this.onListen(event);
  }

  off<K extends keyof AppEvents>(event: K, listener: Listener<K>): void {
    this.#listeners.set(
      event,
      this.#of(event).filter((entry) => entry.listener !== listener),
    );
  }

  has(event: keyof AppEvents): boolean {
    return this.#of(event).length > 0;
  }

  emit<K extends keyof AppEvents>(event: K, value: AppEvents[K], onFailure?: () => void): void {
    const entries = this.#of(event);
    this.#listeners.set(
      event,
      entries.filter(({ once }) => !once),
    );
    for (const { listener } of entries) {
      // Thrown again, it is an unhandled rejection, which fails the test or ends the program.
      void asUser(async () => (listener as Listener<K>)(value)).catch((error) => {
        onFailure?.();
        throw error;
      });
    }
  }

  #of(event: string) {
    return this.#listeners.get(event) ?? [];
  }
}
