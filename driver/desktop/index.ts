/** `desktop: "real"`: the library's own dialogs, clipboard, shortcuts, notifications and trays, and input through X. */
import type { Context } from "../core/context.ts";
import type { RealDesktop } from "../core/desktop.ts";
import { notYet } from "../core/life.ts";
import type { Cleanup } from "../host/cleanup.ts";
import type { Desktop } from "../host/desktop.ts";
import { takeInput } from "../playwright/raw-input.ts";
import { Accessibility } from "./accessible.ts";
import { Bus } from "./bus.ts";
import { XClipboard } from "./clipboard.ts";
import { ScreenDialogs } from "./dialogs.ts";
import { Keyboard } from "./keyboard.ts";
import { Mouse } from "./mouse.ts";
import { NotificationServer } from "./notifications.ts";
import { windowPicture } from "./screen.ts";
import { Seat } from "./seat.ts";
import { Panel } from "./tray.ts";
import { XServer } from "./x-server.ts";

/** Call it before the app starts, since GTK looks for the desktop's services only then. */
export async function openRealDesktop(context: Context, desktop: Desktop, cleanup: Cleanup): Promise<RealDesktop> {
  const x = await XServer.connect(desktop.env.DISPLAY as string);
  cleanup.add(() => x.close());
  const bus = new Bus(desktop.bus);
  cleanup.add(() => bus.close());
  const seat = new Seat(context, x, bus);
  const [controls, notifications, trays] = [new Accessibility(bus), new NotificationServer(seat), new Panel(seat)];
  await Promise.all([controls, notifications, trays].map((service) => service.serve()));

  const mouse = new Mouse(seat);
  const keyboard = new Keyboard(seat, mouse);
  context.forAgent.realDesktop = true;
  context.scene.onShown.unshift(({ shown: { page } }) => {
    takeInput(page, {
      move: (to) => mouse.move(page, to),
      down: (...args) => mouse.down(page, ...args),
      up: (button) => mouse.up(button),
      click: (...args) => mouse.click(page, ...args),
      wheel: (...args) => mouse.wheel(page, ...args),
      key: (...args) => keyboard.key(page, ...args),
    });
  });
  return {
    notifications,
    trays,
    devices: x,
    pictureOf: (id) => windowPicture(seat, () => context.scene.windows.get(id) ?? notYet("The window is closed.")),
    dialogs: new ScreenDialogs(seat, controls),
    clipboard: new XClipboard(seat, { PATH: process.env.PATH, ...desktop.env }, cleanup),
    pressShortcut: (accelerator) => keyboard.pressShortcut(accelerator),
    dragWindow: (handle, by) => mouse.dragWindow(handle.page(), by),
    catchUp: async () => void (await Promise.all([notifications.catchUp(), trays.catchUp()])),
  };
}
