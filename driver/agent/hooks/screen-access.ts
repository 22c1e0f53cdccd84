/** On macOS `Utils.screenCapture` goes to the system by itself, past Electrobun's library. */
import type { Agent } from "../core/agent.ts";
import { ffi } from "../core/memory.ts";

const SETTINGS_PANE = /^x-apple\.systempreferences:/;

export function serveScreenAccess({ channel, settings }: Pick<Agent, "channel" | "settings">): void {
  const { dlopen } = ffi;
  ffi.dlopen = ((path: string, declarations: Record<string, never>) => {
    if (!Object.hasOwn(declarations, "CGRequestScreenCaptureAccess")) return dlopen(path, declarations);
    const library = dlopen(path, { ...declarations, CGPreflightScreenCaptureAccess: { returns: "bool" } });
    // The emulated screen is the app's own. For the real one, asking would show a prompt that only a person can answer.
    const has = settings.runtime === "headless" ? () => true : library.symbols.CGPreflightScreenCaptureAccess;
    const symbols = { ...library.symbols, CGPreflightScreenCaptureAccess: has, CGRequestScreenCaptureAccess: has };
    return { symbols, close: () => library.close() };
  }) as typeof dlopen;

  const spawn = Bun.spawn as (...args: unknown[]) => unknown;
  const recorded = (command: unknown, ...rest: unknown[]) => {
    const [program, target] = Array.isArray(command) ? command : [];
    if (program !== "open" || !SETTINGS_PANE.test(target)) return spawn(command, ...rest);
    channel.report("shell", { kind: "openExternal", target });
    return spawn(settings.perform.includes("openExternal") ? command : ["true"], ...rest);
  };
  Object.assign(Bun, { spawn: recorded });
}
