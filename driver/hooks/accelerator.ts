/** Tells when two spellings of an accelerator mean the same keys. */

const MODIFIERS: Record<string, string> = {
  ...{ control: "control", ctrl: "control", shift: "shift", alt: "alt", option: "alt", opt: "alt" },
  ...{ super: "meta", meta: "meta", win: "meta", windows: "meta" },
};
/** Command on macOS. Electrobun reads these as Control elsewhere, the plain "Command" too. */
const PRIMARY = ["commandorcontrol", "cmdorctrl", "commandorctrl", "cmdorcontrol", "controlormeta", "command", "cmd"];

const KEYS: Record<string, string> = {
  ...{ esc: "escape", return: "enter", del: "delete", " ": "space", "+": "plus", pgup: "pageup", pgdn: "pagedown" },
  ...{ arrowup: "up", arrowdown: "down", arrowleft: "left", arrowright: "right" },
};

const lookUp = (table: Record<string, string>, name: string) => (Object.hasOwn(table, name) ? table[name] : undefined);

/** One spelling for all that mean the same keys, or nothing if this is no accelerator. */
export function canonicalAccelerator(accelerator: string, platform: string = process.platform): string | undefined {
  const parts = accelerator
    .toLowerCase()
    .split(/\+(?!\s*$)/)
    .map((part) => part.trim() || part);
  const primary = platform === "darwin" ? "meta" : "control";
  const modifier = (name: string) => (PRIMARY.includes(name) ? primary : lookUp(MODIFIERS, name));
  const key = parts.pop() ?? "";
  const modifiers = parts.map(modifier);
  if (key === "" || /.\+$/.test(key) || modifier(key) || modifiers.includes(undefined)) return undefined;
  const name = lookUp(KEYS, key) ?? key.replace(/^(?:key|digit)(?=.$)/, "");
  return [...[...new Set(modifiers)].sort(), name].join("+");
}

/** The same, for what a script gives. */
export function keysOf(accelerator: string): string {
  const keys = typeof accelerator === "string" && canonicalAccelerator(accelerator);
  if (keys) return keys;
  throw new Error(`"${accelerator}" is not an accelerator. Write modifiers and one key: "CommandOrControl+Shift+K".`);
}
