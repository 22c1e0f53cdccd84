import type { Command, HeadlessWindow, WindowCommands, WindowEvent } from "../../protocol/calls.ts";
import type { WindowSpec } from "../../protocol/shapes.ts";
import { type Agent, Registry } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { type Pointer, pointerTo, writeDoubles } from "../core/memory.ts";
import { orElse, type Real, type Symbols } from "../core/seam.ts";

const COMMANDS = [
  ...["setWindowTitle", "showWindow", "activateWindow", "hideWindow", "closeWindow", "requestWindowClose"],
  ...["minimizeWindow", "restoreWindow", "maximizeWindow", "unmaximizeWindow", "centerWindow"],
  ...["setWindowFullScreen", "setWindowAlwaysOnTop", "setWindowVisibleOnAllWorkspaces"],
  ...["setWindowPosition", "setWindowButtonPosition", "setWindowSize", "setWindowFrame"],
];

/** A person's close can be refused only in 2.x, and before 1.18 a window is focused by showing it. */
const OLDER_SYMBOLS: Record<string, string> = { requestWindowClose: "closeWindow", activateWindow: "showWindow" };

const FLAGS = {
  isWindowMinimized: "minimized",
  isWindowMaximized: "maximized",
  isWindowFullScreen: "fullScreen",
  isWindowAlwaysOnTop: "alwaysOnTop",
  isWindowVisibleOnAllWorkspaces: "onAllWorkspaces",
  isWindowVisible: "visible",
} as const;

const MEASURES: Record<string, (window: HeadlessWindow) => number[]> = {
  getWindowFrame: ({ frame }) => [frame.x, frame.y, frame.width, frame.height],
  getWindowContentOrigin: ({ frame }) => [frame.x, frame.y],
  getWindowContentSize: ({ frame }) => [frame.width, frame.height],
  getWindowButtonPosition: ({ buttonPosition }) => [buttonPosition.x, buttonPosition.y],
};

/** The order in which both generations pass a window's callbacks. */
const EVENTS = ["close", "move", "resize", "focus", "blur", "key", "shouldClose"] as const;

/** The arguments of `getWindowStyle`. */
const STYLES = [
  ...["Borderless", "Titled", "Closable", "Miniaturizable", "Resizable", "UnifiedTitleAndToolbar", "FullScreen"],
  ...["FullSizeContentView", "UtilityWindow", "DocModalWindow", "NonactivatingPanel", "HUDWindow"],
];

export class Windows {
  readonly open = new Registry<{ id: number; handle: number }>("window");
  /** Runs after the app has heard that a window closed. */
  onClosed?: () => void;
  readonly #callbacks = new Map<WindowEvent, Callback>();
  #styleMask = ["Titled", "Closable", "Miniaturizable", "Resizable"];

  constructor(private readonly agent: Agent) {
    agent.seam.serve(this.#symbols());
    agent.channel.handle({
      readWindow: (id) => this.#read(this.open.require(id).handle),
      commandWindow: (id, [symbol, ...args]) => {
        const known = agent.seam.has(symbol) ? symbol : (OLDER_SYMBOLS[symbol] ?? symbol);
        agent.seam.call(known, this.open.require(id).handle, ...args);
      },
      fireWindow: (id, event, args) => this.fire(id, event, args),
    });
  }

  fire(id: number, event: WindowEvent, args: number[]): void {
    if (this.open.byId(id)) this.#callbacks.get(event)?.fire(id, ...args);
  }

  created(
    spec: Pick<WindowSpec, "id" | "frame" | "transparent" | "titleBarStyle">,
    handle: number,
    callbacks: Callback[],
  ): void {
    const { channel } = this.agent;
    this.open.add({ id: spec.id, handle });
    callbacks.forEach((callback, index) => {
      const event = EVENTS[index];
      if (!event) return;
      this.#callbacks.set(event, callback);
      callback.watch((run, id: number, ...args: number[]) => {
        if (event === "close") this.open.delete(id);
        channel.report("windowEvent", id, event, args);
        run();
        if (event === "close") this.onClosed?.();
      });
    });
    channel.report("windowCreated", { ...spec, styleMask: this.#styleMask });
  }

  #symbols(): Symbols {
    const { channel } = this.agent;
    const emulated = (handle: number) => channel.ask("headlessWindow", this.open.byHandle(handle)?.id ?? 0);
    const symbols: Symbols = {
      getWindowStyle: (real, ...flags: boolean[]) => {
        this.#styleMask = STYLES.filter((_, index) => flags[index]);
        return real ? real() : 0;
      },
      setWindowIcon: orElse(),
      // The real library would hand the window to the user's own mouse.
      startWindowMove: (real) => {
        if (this.agent.settings.realDesktop) real?.();
        channel.report("dragStarted");
      },
      stopWindowMove: () => {},
    };
    for (const name of COMMANDS) {
      symbols[name] = (real: Real, handle: number, ...args: unknown[]) => {
        const window = this.open.byHandle(handle);
        real?.();
        if (window) channel.report("windowCommand", window.id, [name, ...args] as Command<WindowCommands>);
      };
    }
    for (const [name, flag] of Object.entries(FLAGS)) {
      symbols[name] = (real, handle: number) => (real ? real() : (emulated(handle)?.[flag] ?? false));
    }
    for (const [name, measure] of Object.entries(MEASURES)) {
      symbols[name] = (real, handle: number, ...out: Pointer[]) => {
        if (real) return real();
        const window = emulated(handle);
        if (window) writeDoubles(out, measure(window));
      };
    }
    return symbols;
  }

  #read(handle: number) {
    const { seam } = this.agent;
    const cells = [0, 0, 0, 0].map(() => new Float64Array(1));
    seam.call("getWindowFrame", handle, ...cells.map((cell) => pointerTo(cell)));
    const [x = 0, y = 0, width = 0, height = 0] = cells.map((cell) => cell[0]);
    const flag = (symbol: keyof typeof FLAGS) => Boolean(seam.call(symbol, handle));
    return {
      frame: { x, y, width, height },
      minimized: flag("isWindowMinimized"),
      maximized: flag("isWindowMaximized"),
      fullScreen: flag("isWindowFullScreen"),
      alwaysOnTop: flag("isWindowAlwaysOnTop"),
    };
  }
}
