/** A window manager for windows that are on no screen. */
import type { Context } from "../../core/context.ts";
import type { Command, HeadlessWindow, WindowCommands, WindowEvent } from "../../protocol/calls.ts";
import type { Display, Rect } from "../../protocol/shapes.ts";
import { captureRegion } from "./screen.ts";

const BOUNDS = { x: 0, y: 0, width: 1920, height: 1080 };
export const DISPLAYS: Display[] = [{ id: 1, bounds: BOUNDS, workArea: BOUNDS, scaleFactor: 1, isPrimary: true }];

interface Window extends HeadlessWindow {
  id: number;
  /** Where it goes back to from being maximized or in full screen. */
  normalFrame: Rect;
}

const whole = ({ x, y, width, height }: Rect): Rect => ({
  x: Math.trunc(x),
  y: Math.trunc(y),
  width: Math.trunc(width),
  height: Math.trunc(height),
});

export class HeadlessWindows {
  /** The frontmost is last. */
  readonly #windows = new Map<number, Window>();
  #focused: Window | undefined;

  constructor(
    private readonly context: Context,
    private readonly onResize: (id: number, frame: Rect) => void,
  ) {
    context.channel.on({
      windowCreated: ({ id, frame }) => {
        const flags = {
          minimized: false,
          maximized: false,
          fullScreen: false,
          alwaysOnTop: false,
          visible: false,
          onAllWorkspaces: false,
        };
        this.#windows.set(id, {
          id,
          ...flags,
          frame: whole(frame),
          normalFrame: whole(frame),
          buttonPosition: { x: 0, y: 0 },
        });
      },
      windowCommand: (id, command) => {
        const window = this.#windows.get(id);
        if (window) this.#run(window, command);
      },
    });
    context.channel.answer({
      headlessWindow: (id) => this.#windows.get(id) ?? null,
      captureRegion: (region) => this.#capture(region),
    });
  }

  /** As in the library, a region has to be on the screen as a whole. */
  async #capture(region: Rect): Promise<string | null> {
    const { x, y, width, height } = region;
    if (x < 0 || y < 0 || x + width > BOUNDS.width || y + height > BOUNDS.height) return null;
    const drawn = [...this.#windows.values()]
      .filter(({ visible, minimized }) => visible && !minimized)
      .sort((a, b) => Number(a.alwaysOnTop) - Number(b.alwaysOnTop));
    this.context.life.stops.add(region);
    try {
      return (await captureRegion(this.context, drawn, region)).toString("base64");
    } finally {
      this.context.life.stops.delete(region);
    }
  }

  #run(window: Window, command: Command<WindowCommands>): void {
    const place = (change: Partial<Rect>) => {
      window.normalFrame = whole({ ...window.normalFrame, ...change });
    };
    switch (command[0]) {
      case "showWindow":
        Object.assign(window, { visible: true, minimized: false });
        if (command[1] !== false) this.#focus(window);
        break;
      case "activateWindow":
      case "restoreWindow":
        window.minimized = false;
        if (window.visible) this.#focus(window);
        break;
      case "hideWindow":
        window.visible = false;
        break;
      case "minimizeWindow":
        window.minimized = true;
        break;
      case "requestWindowClose":
        this.#fire(window, "shouldClose");
        break;
      case "closeWindow":
        this.#windows.delete(window.id);
        this.#fire(window, "close");
        break;
      case "maximizeWindow":
      case "unmaximizeWindow":
        window.maximized = command[0] === "maximizeWindow";
        break;
      case "setWindowFullScreen":
        window.fullScreen = command[1];
        break;
      case "setWindowAlwaysOnTop":
        window.alwaysOnTop = command[1];
        break;
      case "setWindowVisibleOnAllWorkspaces":
        window.onAllWorkspaces = command[1];
        break;
      case "setWindowButtonPosition":
        window.buttonPosition = { x: command[1], y: command[2] };
        break;
      case "centerWindow":
        place({ x: (BOUNDS.width - window.frame.width) / 2, y: (BOUNDS.height - window.frame.height) / 2 });
        break;
      case "setWindowPosition":
        place({ x: command[1], y: command[2] });
        break;
      case "setWindowSize":
        place({ width: command[1], height: command[2] });
        break;
      case "setWindowFrame":
        place({ x: command[1], y: command[2], width: command[3], height: command[4] });
        break;
    }
    this.#layOut(window);
    const usable = ({ id, visible, minimized }: Window) => this.#windows.has(id) && visible && !minimized;
    if (this.#focused === window && !usable(window)) this.#focus([...this.#windows.values()].findLast(usable));
  }

  #layOut(window: Window): void {
    const before = window.frame;
    window.frame = window.maximized || window.fullScreen ? BOUNDS : window.normalFrame;
    const { x, y, width, height } = window.frame;
    if (x !== before.x || y !== before.y) this.#fire(window, "move", x, y);
    if (width === before.width && height === before.height) return;
    this.onResize(window.id, window.frame);
    this.#fire(window, "resize", x, y, width, height);
  }

  #focus(window: Window | undefined): void {
    if (window === this.#focused) return;
    if (this.#focused) this.#fire(this.#focused, "blur");
    this.#focused = window;
    if (!window) return;
    this.#windows.delete(window.id);
    this.#windows.set(window.id, window);
    this.#fire(window, "focus");
  }

  #fire({ id }: Window, event: WindowEvent, ...args: number[]): void {
    this.context.channel.send("fireWindow", id, event, args);
  }
}
