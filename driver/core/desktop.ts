/** What the hooks use in place of their simulations, with `desktop: "real"`. */
import type { Locator } from "playwright-core";
import type { Picture } from "../image/picture.ts";
import type {
  ClipboardContent,
  MessageBoxSpec,
  Notification,
  OpenDialogSpec,
  Point,
  TrayState,
} from "../protocol/shapes.ts";

/** A dialog on the screen. Each action resolves once it has closed. */
export interface ShownDialog {
  spec: MessageBoxSpec | OpenDialogSpec;
  /** Resolves when it is gone, whoever closed it. */
  closed: Promise<void>;
  press(index: number): Promise<void>;
  choose(paths: string[]): Promise<void>;
  dismiss(): Promise<void>;
  picture(): Promise<Picture>;
}

export interface RealDesktop {
  dialogs: { onOpen(dialog: ShownDialog): void };
  notifications: { onReceived(notification: Notification): void };
  trays: {
    onChange(state: TrayState): void;
    pick(id: number, token: string): Promise<void>;
    clickIcon(id: number): Promise<void>;
  };
  clipboard: {
    read(): Promise<ClipboardContent>;
    write(content: ClipboardContent): Promise<void>;
  };
  /** For GPU surfaces, which have no page to give input to. Asking for the `pointer` waits for what came before. */
  devices: {
    pointer(): Promise<Point>;
    movePointer(to: Point): void;
    button(number: number, down: boolean): void;
    key(code: number, down: boolean): void;
  };
  pictureOf(windowId: number): Promise<Picture>;
  /** Presses the keys of a registered accelerator, and waits until the app has heard. */
  pressShortcut(accelerator: string): Promise<void>;
  /** With the button down on `handle`, moves the pointer until the window has followed. */
  dragWindow(handle: Locator, by: Point): Promise<void>;
  /** Gives what the app has sent to the desktop the time to arrive. */
  catchUp(): Promise<void>;
}
