import { EventEmitter } from "node:events";
import { QUIT_REQUESTS } from "../../protocol/settings.ts";
import { describeError } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { orElse, type Real } from "../core/seam.ts";

export interface Lifecycle {
  /** Asks the app to quit, as the system does. */
  requestQuit(): void;
  /** Ends the process. */
  exit(real: Real, code: number): void;
}

const EXIT: Record<string, [library: string, symbol: string]> = {
  linux: ["libc.so.6", "_exit"],
  darwin: ["libSystem.B.dylib", "_exit"],
  win32: ["kernel32.dll", "ExitProcess"],
};

/** The SDK puts its own function in the place of `process.exit`, and that of 1.x drops the code. */
function watchExit(onFailure: (code: number) => void): void {
  const watched = (exit: typeof process.exit) => (code?: number | string | null) => {
    const asked = Number(code ?? process.exitCode ?? 0);
    if (asked) onFailure(asked);
    return exit.call(process, code);
  };
  let current = watched(process.exit);
  Object.defineProperty(process, "exit", {
    configurable: true,
    get: () => current,
    set: (exit) => {
      current = watched(exit);
    },
  });
}

/** The SDK catches and prints what the handlers of some events throw. Its emitter is the one that has `emitEvent`. */
function watchHandlers(onThrow: (error: unknown, event: string) => void): void {
  const { emit } = EventEmitter.prototype;
  EventEmitter.prototype.emit = function (this: EventEmitter, name: string | symbol, ...args: { name?: string }[]) {
    try {
      return emit.call(this, name, ...args);
    } catch (error) {
      if ("emitEvent" in this) onThrow(error, String(args[0]?.name ?? name));
      throw error;
    }
  } as typeof emit;
}

export function serveLifecycle({ seam, channel }: Agent): Lifecycle {
  seam.onUnsafeCall = () => channel.report("unsafeCall");
  let onQuit: Callback | undefined;
  const lifecycle: Lifecycle = {
    requestQuit: () => onQuit?.fire(),
    exit(real, code) {
      channel.ask("quitting", code);
      if (real) return void real();
      // In a Worker, process.exit() would end only the Worker.
      const [library, symbol] = EXIT[process.platform] as [string, string];
      seam.dlopen(library, { [symbol]: { args: ["i32"], returns: "void" } }).symbols[symbol]?.(code);
    },
  };

  /** The SDK makes these callbacks everywhere but registers them only on macOS, so they are told by their event. */
  const emitterOf = (event: string): Callback => {
    const callback = seam.early.find(({ original }) => String(original).includes(`.app.${event}`));
    if (!callback) throw new Error(`This version of Electrobun has no ${event} event.`);
    return callback;
  };

  seam.serve({
    setURLOpenHandler: orElse(),
    setAppReopenHandler: orElse(),
    setQuitRequestedHandler: (real, callback: Callback) => {
      onQuit = callback;
      real?.();
    },
    stopEventLoop: (real) => {
      channel.ask("quitting");
      real?.();
    },
    waitForShutdownComplete: orElse(),
    forceExit: lifecycle.exit,
    killApp: (real) => lifecycle.exit(real, 0),
  });
  if (!seam.native) new BroadcastChannel(QUIT_REQUESTS).onmessage = lifecycle.requestQuit;
  channel.handle({
    quit: lifecycle.requestQuit,
    openUrl: (url) => emitterOf("openUrl").fire(url),
    reopen: () => emitterOf("reopen").fire(),
  });

  watchExit((code) => channel.report("exitAsked", code));
  /** What handlers have thrown in this turn, and is not known to be uncaught yet. */
  const thrown = new Map<unknown, string>();
  const report = (error: unknown, event?: string) => {
    thrown.delete(error);
    channel.report("uncaught", describeError(error), event);
  };
  watchHandlers((error, event) => {
    if (!thrown.has(error)) thrown.set(error, event);
    queueMicrotask(() => thrown.has(error) && report(error, thrown.get(error)));
  });
  const uncaught = (error: unknown) => report(error);
  process.on("uncaughtException", uncaught).on("unhandledRejection", uncaught);
  return lifecycle;
}
