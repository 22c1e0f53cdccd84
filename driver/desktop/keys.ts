/** Keys by the names that Playwright and accelerators give them, on the X server's keyboard. */
import { createRequire } from "node:module";
import type { XServer } from "./x-server.ts";

/** Where X's name is not the web's, in lower case. */
const X_NAMES: Record<string, string> = {
  ...{ shift: "shift_l", control: "control_l", alt: "alt_l", meta: "super_l", altgraph: "iso_level3_shift" },
  ...{ shiftright: "shift_r", controlright: "control_r", altright: "alt_r", metaright: "super_r" },
  ...{ arrowleft: "left", arrowright: "right", arrowup: "up", arrowdown: "down", pageup: "prior", pagedown: "next" },
  ...{ enter: "return", numpadenter: "kp_enter", contextmenu: "menu", apps: "menu", printscreen: "print" },
  ...{ capslock: "caps_lock", numlock: "num_lock", scrolllock: "scroll_lock", sysreq: "sys_req" },
  ...{ numpadadd: "kp_add", numpadsubtract: "kp_subtract", numpadmultiply: "kp_multiply", numpaddivide: "kp_divide" },
};

let symbols: Map<string, number> | undefined;

function symbolOf(name: string): number | undefined {
  if (name.length === 1) return name.charCodeAt(0);
  const table: Record<string, { code: number }> = createRequire(import.meta.url)("x11").keySyms;
  symbols ??= new Map(Object.entries(table).map(([key, { code }]) => [key.slice("XK_".length).toLowerCase(), code]));
  return symbols.get(X_NAMES[name.toLowerCase()] ?? name.toLowerCase());
}

/** The key of the first of these names that the keyboard has. */
export function keyNamed(x: XServer, ...names: string[]): { code: number; shifted: boolean } {
  for (const name of names) {
    const symbol = symbolOf(name);
    const key = symbol && x.keyWith(symbol);
    if (key) return key;
  }
  throw new Error(`The X server's keyboard has no key "${names.at(-1)}".`);
}

/** Presses keys together, such as "control" and "l". */
export function pressTogether(x: XServer, ...names: string[]): void {
  const codes = names.map((name) => keyNamed(x, name).code);
  for (const code of codes) x.key(code, true);
  for (const code of codes.reverse()) x.key(code, false);
}
