/** What works under the driver, and not in the real app on this system and version. */

import type { Context } from "../core/context.ts";
import type { LaunchOptions } from "../core/options.ts";

const KEYS = String.raw`[a-z0-9\-=[\]\\;',./\x60]|space|return|enter|tab|escape|esc|backspace|delete|up|down|left|right|home|end|pageup|pagedown`;
const MORE_KEYS: Record<string, string> = {
  darwin: "f(?:[1-9]|1\\d|20)",
  win32: "f(?:[1-9]|1\\d|2[0-4])",
  linux:
    "f(?:[1-9]|1\\d|2[0-4])|insert|print|printscreen|scrolllock|pause|break|sysreq|numlock|capslock|menu|apps|cancel|" +
    "mediaselect|calculator|sleep",
};
const MODIFIER = /^(?:commandorcontrol|cmdorctrl|command|cmd|control|ctrl|alt|option|shift|super|meta|win)$/i;

export function kinder({ journal }: Context, message: string): void {
  journal.faultOnce(message, "kinder-than-real");
}

/** The library looks a global shortcut's key up in a short table, and passes over a modifier that it does not know. */
export function checkShortcut(context: Context, accelerator: string): void {
  const modifiers = accelerator.split("+");
  const key = modifiers.pop() ?? "";
  const unknown = modifiers.find((modifier) => !MODIFIER.test(modifier));
  if (!new RegExp(`^(?:${KEYS}|${MORE_KEYS[process.platform]})$`, "i").test(key))
    kinder(context, `The real app cannot register the shortcut ${accelerator}: Electrobun has no key "${key || "+"}".`);
  else if (unknown !== undefined)
    kinder(
      context,
      `The real app registers ${accelerator} without "${unknown}", a modifier that Electrobun does not know.`,
    );
}

export function watchKinder(context: Context, { args = [] }: LaunchOptions): void {
  const { channel, info } = context;
  if (args.length > 0 && info.hasAgent)
    kinder(context, `The real app does not get the arguments ${args.join(" ")}: Electrobun's launcher drops them.`);
  channel.on({
    unsafeCall: () =>
      kinder(context, "The real app can freeze or crash: its SDK gave the library a callback that is not threadsafe."),
  });
  if (info.runtime !== "headless" || process.platform !== "linux") return;
  channel.on({
    webviewEvent(_id, event, detail) {
      // Electrobun's preload sends the event for a click with Control, on every system.
      if (event === "new-window-open" && detail.includes('"isCmdClick":false'))
        kinder(context, "The real app gets no new-window-open event for window.open or a link's target, on Linux.");
    },
    webviewCommand(_id, command) {
      if (command[0] === "loadHTMLInWebView" && command[1].includes("#") && context.installation?.hasCef)
        kinder(
          context,
          `The real app cuts a view's html off at its first "#", on Linux with CEF. Give it renderer: "cef".`,
        );
    },
  });
}
