import type { Agent } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { type Pointer, readText } from "../core/memory.ts";
import type { Handler } from "../core/seam.ts";

/** On a display of the app's own, the library takes the keys itself. The driver is told what it has accepted. */
function watchShortcuts({ seam, channel }: Agent): void {
  const change =
    (operation: "register" | "unregister" | "unregisterAll"): Handler =>
    (real, keys: string = "") => {
      const result = real?.();
      if (result !== false) channel.ask("shortcut", operation, keys);
      return result;
    };
  seam.serve({
    setGlobalShortcutCallback: (real, callback: Callback) => {
      callback.watch((run, keys: Pointer) => {
        channel.report("heard", "shortcut", readText(keys));
        return run();
      });
      return real?.();
    },
    registerGlobalShortcut: change("register"),
    unregisterGlobalShortcut: change("unregister"),
    unregisterAllGlobalShortcuts: change("unregisterAll"),
  });
}

/** Elsewhere they never reach the system: they would take keys from the user, and from apps that run beside this one. */
function simulateShortcuts({ seam, channel }: Agent): void {
  let onPress: Callback | undefined;
  seam.serve({
    setGlobalShortcutCallback: (_real, callback: Callback) => {
      onPress = callback;
    },
    registerGlobalShortcut: (_real, keys: string) => channel.ask("shortcut", "register", keys),
    unregisterGlobalShortcut: (_real, keys: string) => channel.ask("shortcut", "unregister", keys),
    isGlobalShortcutRegistered: (_real, keys: string) => channel.ask("shortcut", "isRegistered", keys),
    unregisterAllGlobalShortcuts: () => void channel.ask("shortcut", "unregisterAll", ""),
  });
  channel.handle({ pressShortcut: (accelerator) => onPress?.fire(accelerator) });
}

export function serveShortcuts(agent: Agent): void {
  (agent.settings.realDesktop ? watchShortcuts : simulateShortcuts)(agent);
}
