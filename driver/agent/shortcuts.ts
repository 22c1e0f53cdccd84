import type { Agent } from "./agent.ts";
import type { Callback } from "./callback.ts";

/** Shortcuts never reach the system: they would take keys from the user, and from apps that run beside this one. */
export function serveShortcuts({ seam, channel }: Agent): void {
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
